"""Reviewing, signing, and the receipt."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.common.text import current_language
from apps.declarations.access import EDITORS, is_filer
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.readiness import blockers
from apps.declarations.report_parts import parts_of
from apps.declarations.services.submitting import earlier_submission, sign_and_submit
from apps.declarations.views.lookups import own_declaration, own_draft, refusals_shown, visible_version
from apps.ministry.editions.governing import is_confirmed
from apps.support.accounts.acting import person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.signing import SignatureForm, may_sign


@refusals_shown
def sign(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    # Taken first: a filer who waits their turn at 23:59 is on time.
    now, user, shown = timezone.now(), person(request), request.POST.get("content", "")
    if request.POST and (done := earlier_submission(user, own_declaration(request, declaration_id), shown)):
        return redirect("declarations:receipt", done.pk)
    draft, refusal = own_draft(request, declaration_id), ""
    declaration, form = draft.declaration, SignatureForm(posted(request), user=user)
    if form.is_valid():
        try:
            submission = sign_and_submit(
                user, declaration, shown, now, factors=form.factors, language=current_language()
            )
            return redirect("declarations:receipt", submission.pk)
        except RefusedError as refused:
            refusal, form = str(refused), SignatureForm(user=user)
    content = content_to_sign(draft)
    form.fields["attest"].label = str(content.attestation)
    found = blockers(declaration, content)
    is_blank, shown_now = bool(found) and not content.has_figures, {"content": content.sha256}
    context = {
        "declaration": declaration,
        "content": content,
        "form": form,
        "refusal": refusal,
        # After a wrong password the page may show newer content than the signatory had read.
        "changed": bool(shown) and shown != content.sha256 and not refusal,
        "blockers": found,
        "is_blank": is_blank,
        "parts": [
            (part, reverse("declarations:signing_part", args=[declaration.pk, part.key], query=shown_now))
            for part in parts_of(content, is_blank)
        ],
        "may_edit": bool(found) and is_filer(user, declaration, *EDITORS),
        "signatory": is_filer(user, declaration, Role.SIGNATORY),
        "may_sign": may_sign(user),
        "period_is_over": content.regime.is_over(declaration),
        "edition_confirmed": is_confirmed(content.edition, declaration.year),
    }
    return render(request, "declarations/sign.html", context)


@refusals_shown
def signing_part(request: HttpRequest, declaration_id: UUID, key: str) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    content = content_to_sign(draft)
    if (part := next((part for part in parts_of(content) if part.key == key), None)) is None:
        # The draft may have changed, and left this part with nothing to show.
        return redirect("declarations:sign", declaration_id)
    changed = request.GET.get("content", content.sha256) != content.sha256
    context = {"declaration": draft.declaration, "content": content, "part": part, "changed": changed}
    return render(request, "declarations/signing_part.html", context)


def receipt(request: HttpRequest, version_id: UUID) -> HttpResponse:
    version = visible_version(request, version_id)
    if not hasattr(version, "submission"):
        raise Http404
    if "HX-Request" in request.headers and not version.is_sealed:
        # The page asks until the PDF is ready. An answer each time would move the focus and be read aloud again.
        return HttpResponse(status=204)
    context = {"declaration": version.declaration, "version": version, "submission": version.submission}
    return render(request, "declarations/receipt.html", context)
