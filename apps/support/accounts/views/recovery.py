"""A ministry administrator's pages about people."""

from collections.abc import Callable
from functools import partial
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.accounts.forms.members import ReplacementForm
from apps.support.accounts.forms.people import SearchForm
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.provider_accounts import uses_provider
from apps.support.accounts.roles import is_ministry, organizations_of
from apps.support.accounts.second_factor import has_second_factor
from apps.support.accounts.selectors import events, people_visible_to
from apps.support.accounts.services import recovery
from apps.support.accounts.views.members import back_to_members, members_form
from apps.support.accounts.views.trail import paged_events
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import confirm_page
from apps.support.ui.paging import page_of


def people(request: HttpRequest) -> HttpResponse:
    if not is_ministry(request.user, Role.ADMINISTRATOR):
        raise PermissionDenied
    form = SearchForm(request.GET)
    found = people_visible_to(request.user, form.cleaned_data["q"] if form.is_valid() else "")
    ministry = organizations_of(request.user).filter(kind=Organization.Kind.MINISTRY).first()
    return render(
        request, "accounts/people.html", {"form": form, "page": page_of(request, found), "ministry": ministry}
    )


def person_detail(request: HttpRequest, person_id: UUID) -> HttpResponse:
    found = get_object_or_404(people_visible_to(request.user), public_id=person_id)
    history = events().filter(target_type=found._meta.label_lower, target_id=str(found.pk))
    context = {"person": found, "has_second_factor": has_second_factor(found), "organization": None}
    context["uses_provider"] = uses_provider(found)
    return render(request, "accounts/person.html", context | paged_events(request, history))


def reset_second_factor(request: HttpRequest, person_id: UUID) -> HttpResponse:
    return _recover(
        request,
        person_id,
        recovery.reset_second_factor,
        title=_("Reset two-step verification"),
        intro=_(
            "Their password alone will then open the account. "
            "First confirm who is asking, other than by email, and say how in the reason."
        ),
        outcome=_("Two-step verification was reset, and the person was told by email."),
    )


def unlink_provider(request: HttpRequest, person_id: UUID) -> HttpResponse:
    return _recover(
        request,
        person_id,
        recovery.unlink_provider,
        title=_("Unlink the identity provider"),
        intro=_(
            "Whoever reads this address can then choose a password, and the account keeps its roles. "
            "First confirm who is asking, other than by email, and say how in the reason."
        ),
        outcome=_("The identity provider was unlinked, and the person was told by email."),
    )


def replace_administrator(request: HttpRequest, organization_id: UUID) -> HttpResponse:
    if not is_ministry(request.user, Role.ADMINISTRATOR):
        raise Http404
    organization = get_object_or_404(Organization, pk=organization_id)
    form = ReplacementForm(posted(request), organization=organization)
    replace = partial(recovery.replace_administrator, person(request), organization, departed=None, now=timezone.now())
    if succeeds(form, replace):
        return back_to_members(request, organization, _("The invitation was sent."))
    title = _("Replace an administrator")
    return members_form(request, organization, form, title=title, submit=_("Replace the administrator"), danger=True)


def _recover(
    request: HttpRequest, person_id: UUID, service: Callable[..., None], *, title: str, intro: str, outcome: str
) -> HttpResponse:
    """Ask for a reason, then have `service` act on someone's account."""
    found = get_object_or_404(people_visible_to(request.user), public_id=person_id)
    form, url = ReasonForm(posted(request)), reverse("accounts:person", args=[person_id])
    if succeeds(form, partial(service, person(request), found)):
        return done(request, outcome, url)
    caption = f"{found.name} ({found.email})"
    return confirm_page(
        request, form=form, title=title, caption=caption, intro=intro, submit=title, cancel_url=url, danger=True
    )
