"""An organization's members and invitations, as its administrators manage them."""

from functools import partial
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.support.accounts.acting import done, person, posted, succeeds
from apps.support.accounts.forms.members import InvitationForm, RolesForm
from apps.support.accounts.limits import Limit, establishments_of, names_in
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import has_role, has_role_at, is_ministry, members_of, organizations_administered_by
from apps.support.accounts.selectors import organizations_visible_to, with_roles
from apps.support.accounts.services import invitations, members
from apps.support.ui.pages import form_page
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link


def member_list(request: HttpRequest, organization_id: UUID) -> HttpResponse:
    organization = get_object_or_404(organizations_visible_to(request.user), pk=organization_id)
    manages = has_role(request.user, organization, Role.ADMINISTRATOR)
    oversees = manages or is_ministry(request.user)
    page = page_of(request, with_roles(members_of(organization).order_by("name", "pk"), organization), 50)
    offers = organization.invitations.filter(closed_at=None) if oversees else []
    # A limited member does not learn the names of the other establishments.
    names = {
        key: name
        for key, name in establishments_of(organization).items()
        if oversees or has_role_at(request.user, organization.pk, key)
    }
    context = {
        "organization": organization,
        "page": page,
        "members": [(member, _limit(member.held[0].establishments, names)) for member in page if member.held],
        "invitations": [(offer, _limit(offer.establishments, names)) for offer in offers],
        "manages": manages,
        "oversees": oversees,
        "may_replace_administrator": not manages and is_ministry(request.user, Role.ADMINISTRATOR),
        "now": timezone.now(),
    }
    return render(request, "accounts/members.html", context)


def invite(request: HttpRequest, organization_id: UUID) -> HttpResponse:
    organization = _managed(request, organization_id)
    form = InvitationForm(posted(request), organization=organization, initial={"language": get_language()})
    if succeeds(form, partial(invitations.invite, person(request), organization, now=timezone.now())):
        return back_to_members(request, organization, _("The invitation was sent."))
    return members_form(request, organization, form, title=_("Invite a person"), submit=_("Send the invitation"))


def resend(request: HttpRequest, organization_id: UUID, invitation_id: UUID) -> HttpResponse:
    organization = _managed(request, organization_id)
    invitation = get_object_or_404(organization.invitations, pk=invitation_id, closed_at=None)
    form = forms.Form(posted(request))
    if succeeds(form, partial(invitations.resend, person(request), invitation, now=timezone.now())):
        return back_to_members(request, organization, _("The invitation was sent."))
    intro = _("%(email)s will get a new link, and the earlier one will stop working.") % {"email": invitation.email}
    title = _("Send the invitation again")
    return members_form(request, organization, form, title=title, intro=intro, submit=_("Send the invitation"))


def revoke(request: HttpRequest, organization_id: UUID, invitation_id: UUID) -> HttpResponse:
    organization = _managed(request, organization_id)
    invitation = get_object_or_404(organization.invitations, pk=invitation_id, closed_at=None)
    form = forms.Form(posted(request))
    if succeeds(form, partial(invitations.revoke, person(request), invitation, now=timezone.now())):
        return back_to_members(request, organization, _("The invitation was revoked."))
    intro = _("The link sent to %(email)s will stop working.") % {"email": invitation.email}
    title = _("Revoke the invitation")
    return members_form(request, organization, form, title=title, intro=intro, submit=title, danger=True)


def change_roles(request: HttpRequest, organization_id: UUID, person_id: UUID) -> HttpResponse:
    organization = _managed(request, organization_id)
    member = get_object_or_404(members_of(organization), public_id=person_id)
    held = {"roles": members.roles_held(organization, member), "establishments": members.limit_of(organization, member)}
    form = RolesForm(posted(request), organization=organization, initial=held)
    if succeeds(form, partial(members.change_roles, person(request), organization, member, now=timezone.now())):
        return back_to_members(request, organization, _("The roles were saved."))
    return members_form(request, organization, form, title=_("Change the roles of %(name)s") % {"name": member})


def remove(request: HttpRequest, organization_id: UUID, person_id: UUID) -> HttpResponse:
    organization = _managed(request, organization_id)
    member = get_object_or_404(members_of(organization), public_id=person_id)
    form = forms.Form(posted(request))
    if succeeds(form, partial(members.remove_member, person(request), organization, member, now=timezone.now())):
        response = back_to_members(request, organization, _("The member was removed."))
        return redirect("ui:home") if member == request.user else response
    return members_form(
        request,
        organization,
        form,
        title=_("Remove %(name)s") % {"name": member},
        intro=_(
            "This person loses access at once. What they prepared or signed stays on record, "
            "and the invitations that they sent are revoked."
        ),
        submit=_("Remove the member"),
        danger=True,
    )


def members_form(request: HttpRequest, organization: Organization, form: forms.Form, **options: Any) -> HttpResponse:
    url = reverse("accounts:members", args=[organization.pk])
    crumbs = [Link(_("Home"), reverse("ui:home")), Link(_("Members"), url)]
    return form_page(request, form, caption=organization, cancel_url=url, crumbs=crumbs, **options)


def back_to_members(request: HttpRequest, organization: Organization, message: str) -> HttpResponse:
    return done(request, message, "accounts:members", organization.pk)


def _managed(request: HttpRequest, organization_id: UUID) -> Organization:
    return get_object_or_404(organizations_administered_by(request.user), pk=organization_id)


def _limit(establishments: Limit, names: dict[UUID, str]) -> str:
    if establishments is None:
        return ""
    known = names_in(establishments, names)
    if len(known) < len(establishments):
        return _("Only for some establishments")
    return _("Only for: %(limit)s") % {"limit": ", ".join(known)}
