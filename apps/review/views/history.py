from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.acting import person, posted, refusal_shown
from apps.review.access import require_campaigns
from apps.review.campaign.standings import first_year
from apps.review.history.loading import keep_file, load_history, plan_history
from apps.review.models import HistoryFile
from apps.storage.files import read
from apps.storage.uploads import UploadField
from apps.tabular.reading import EXTENSIONS
from apps.ui.paging import page_of


class HistoryForm(forms.Form):
    file = UploadField(label=gettext_lazy("CSV file or workbook"), extensions=EXTENSIONS)


def history_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    form = HistoryForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusal_shown(form):
            file = form.cleaned_data["file"]
            return redirect("review:history_preview", keep_file(person(request), b"".join(file.chunks()), file.name).pk)
    loaded = HistoryFile.objects.filter(loaded_at__isnull=False).select_related("loaded_by")
    context = {"form": form, "page": page_of(request, loaded), "first_year": first_year()}
    return render(request, "review/history.html", context)


def preview(request: HttpRequest, history_file_id: UUID) -> HttpResponse:
    require_campaigns(request.user)
    kept = get_object_or_404(HistoryFile, pk=history_file_id)
    if request.method == "POST":
        with refusal_shown(request):
            load_history(person(request), kept, timezone.now())
            messages.success(request, _("The history is loaded. The campaign’s figures follow in a moment."))
            return redirect("review:history")
    with refusal_shown(request):
        plan = plan_history(read(kept.file), timezone.now())
        context = {"kept": kept, "plan": plan, "page": page_of(request, plan.history.problems, 100)}
        return render(request, "review/history_preview.html", context)
    return redirect("review:history")
