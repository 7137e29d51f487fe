from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from apps.support.accounts.models import Role
from apps.support.accounts.roles import is_ministry
from apps.support.background.delivery import undelivered
from apps.support.operations.metrics import Metrics
from apps.support.ui.paging import page_of

MAIL_SHOWN_DAYS = 90


@login_not_required
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    given = request.headers.get("Authorization", "")
    if not settings.METRICS_TOKEN or not constant_time_compare(given, f"Bearer {settings.METRICS_TOKEN}"):
        refusal = "Send QC_METRICS_TOKEN as a bearer token.\n"
        return HttpResponse(refusal, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(Metrics(timezone.now())), CONTENT_TYPE_LATEST)


def undelivered_mail(request: HttpRequest) -> HttpResponse:
    if not is_ministry(request.user, Role.ADMINISTRATOR):
        raise PermissionDenied
    found = undelivered(timezone.now() - timedelta(days=MAIL_SHOWN_DAYS))
    return render(
        request, "operations/undelivered_mail.html", {"page": page_of(request, found), "days": MAIL_SHOWN_DAYS}
    )
