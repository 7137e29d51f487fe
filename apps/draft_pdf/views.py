"""A draft's PDF, for all who may see the draft. The worker makes it, so no request waits for a layout."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.text import current_language
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.draft_pdf.models import DraftPdf
from apps.draft_pdf.services import ask_for_pdf
from apps.support.accounts.acting import person
from apps.support.ui.downloads import attachment


@refusals_shown
def file(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    """The PDF of the draft as it stands, or of the `content` that is named. If there is none, it is asked for."""
    draft, language = own_draft(request, declaration_id), current_language()
    wanted = request.GET.get("content") or content_to_sign(draft).sha256
    made = DraftPdf.objects.filter(draft=draft, language=language).exclude(sha256="").first()
    if made and made.sha256 == wanted:
        return attachment(bytes(made.pdf), _("draft-declaration-%(year)s") % {"year": draft.declaration.year}, "pdf")
    ask_for_pdf(person(request), draft.declaration, language, timezone.now())
    return redirect("draft_pdf:page", declaration_id)


@refusals_shown
def page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    asked = DraftPdf.objects.filter(draft=draft, language=current_language()).defer("pdf").first()
    if asked and asked.is_waiting and "HX-Request" in request.headers:
        # An answer each time would move the focus and be read aloud again.
        return HttpResponse(status=204)
    is_outdated = asked and asked.sha256 and asked.sha256 != content_to_sign(draft).sha256
    context = {"declaration": draft.declaration, "asked": asked, "is_outdated": is_outdated}
    return render(request, "draft_pdf/page.html", context)
