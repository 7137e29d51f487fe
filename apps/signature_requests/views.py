from functools import partial
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.access import EDITORS
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.readiness import blockers
from apps.declarations.views.frames import crumbs_of, page_under
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.signature_requests import services
from apps.signature_requests.forms import SendBackForm, SendForm
from apps.signature_requests.selectors import other_signatories, unanswered_on
from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.accounts.models import Role
from apps.support.ui.paging import page_of

# Django refuses a request of more than 1,000 fields.
SOURCES_A_PAGE = 900


@refusals_shown
def send(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft, user = own_draft(request, declaration_id, *EDITORS), person(request)
    declaration = draft.declaration
    signatories = other_signatories(user, declaration)
    form = SendForm(posted(request), signatories)
    if succeeds(form, partial(services.send, user, declaration, timezone.now())):
        return done(
            request, _("The draft was sent to %(name)s.") % {"name": form.cleaned_data["signatory"]}, declaration
        )
    context = {
        "declaration": declaration,
        "crumbs": crumbs_of(declaration),
        "form": form if signatories or form.is_bound else None,
        "blockers": blockers(declaration, content_to_sign(draft)),
    }
    return render(request, "signature_requests/send.html", context)


@refusals_shown
def send_back(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, Role.SIGNATORY)
    declaration = draft.declaration
    # A form that is posted too late is shown again, with what was typed.
    if request.method != "POST" and not unanswered_on(declaration):
        raise RefusedError(str(services.NOT_WAITING))
    page = page_of(request, draft.sources.values_list("identity", "name"), SOURCES_A_PAGE)
    names = {str(identity): name for identity, name in page}
    form = SendBackForm(posted(request), names)
    if succeeds(form, partial(services.send_back, person(request), declaration, timezone.now())):
        return done(request, _("The draft was sent back with your comments."), declaration)
    context = {
        "declaration": declaration,
        "crumbs": crumbs_of(declaration),
        "form": form,
        "page": page,
        "sources": [(names.get(key, ""), form.on_source(key)) for key in form.source_ids],
    }
    return render(request, "signature_requests/send_back.html", context)


@refusals_shown
def withdraw(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration, form = own_draft(request, declaration_id, *EDITORS).declaration, forms.Form(posted(request))
    if succeeds(form, partial(services.withdraw, person(request), declaration)):
        return done(request, _("The request for a signature was withdrawn."), declaration)
    title = _("Withdraw the request")
    intro = _("The draft leaves the signatory’s home page. You can send it again later.")
    return page_under(request, declaration, form, title=title, intro=intro, submit=title)
