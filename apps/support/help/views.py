from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from apps.common.text import current_language
from apps.support.help.topics import GATHER, GUIDES, TOPICS


@login_not_required
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "help/index.html", {"gather": GATHER, "guides": GUIDES})


@login_not_required
def page(request: HttpRequest, topic: str) -> HttpResponse:
    if topic not in TOPICS:
        raise Http404
    context = {"topic": TOPICS[topic], "words": f"help/{current_language()}/{topic}.html"}
    return render(request, "help/page.html", context)
