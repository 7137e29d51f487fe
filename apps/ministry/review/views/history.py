from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.history import HistoryForm
from apps.ministry.review.history.duplicates import described_establishments, possible_duplicates
from apps.ministry.review.history.loading import keep_file, load_history, plan_history
from apps.ministry.review.models import HistoryFile
from apps.ministry.review.report_years import first_year
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.storage.files import read
from apps.support.ui.paging import page_of


def history_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    form = HistoryForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusal_shown(form):
            file = form.cleaned_data["file"]
            return redirect("review:history_preview", keep_file(person(request), b"".join(file.chunks()), file.name).pk)
    loaded = HistoryFile.objects.filter(loaded_at__isnull=False).select_related("loaded_by")
    context = {"form": form, "page": page_of(request, loaded), "first_year": first_year()}
    context["duplicates"] = len(possible_duplicates(described_establishments()))
    return render(request, "review/history.html", context)


def preview(request: HttpRequest, history_file_id: UUID) -> HttpResponse:
    require_campaigns(request.user)
    kept = get_object_or_404(HistoryFile, pk=history_file_id)
    if request.method == "POST":
        with refusal_shown(request):
            load_history(person(request), kept, timezone.now())
            return done(
                request,
                _("The history is loaded. The campaign’s figures follow in a moment."),
                reverse("review:history"),
            )
    with refusal_shown(request):
        plan = plan_history(read(kept.file), timezone.now())
        context = {"kept": kept, "plan": plan, "page": page_of(request, plan.history.problems, 100)}
        return render(request, "review/history_preview.html", context)
    return redirect("review:history")
