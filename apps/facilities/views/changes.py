from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.facilities.forms.changes import ChangeForm, HandoverForm
from apps.facilities.forms.operators import DecisionForm
from apps.facilities.forms.searches import SearchForm
from apps.facilities.models import Establishment, Operator, OperatorChange
from apps.facilities.search import search
from apps.facilities.selectors import changes_visible_to, establishments_operated_by, operators_of
from apps.facilities.services.changes import decide_change, record_change, request_change, withdraw_change
from apps.facilities.views.common import allow, ministry_only, trail
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role, is_ministry
from apps.support.ui.pages import confirm_page, form_page
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link


def find(request: HttpRequest, operator_id: UUID) -> HttpResponse:
    """Shows only what the public knows of an establishment: its name, municipality and NPRI number."""
    operator, form = _administered(request, operator_id), SearchForm(request.GET)
    others = Establishment.objects.exclude(operator=operator).only("name", "city", "npri_id", "operator")
    page = page_of(request, search(others, form.value("q"), ["name", "city", "npri_id"])) if form.value("q") else None
    context = {"operator": operator, "form": form, "page": page, "crumbs": trail(request, operator)}
    return render(request, "facilities/find.html", context)


def take_over(request: HttpRequest, operator_id: UUID, establishment_id: UUID) -> HttpResponse:
    operator = _administered(request, operator_id)
    establishment = get_object_or_404(Establishment.objects.exclude(operator=operator), pk=establishment_id)
    title = _("Take over an establishment") if establishment.operator_id else _("Claim an establishment")
    form = ChangeForm(posted(request), establishment)
    return _request(request, form, establishment, operator, title, trail(request, operator))


def hand_over(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    establishment = get_object_or_404(establishments_operated_by(request.user), pk=establishment_id)
    operator = _administered(request, establishment.operator_id)
    form = HandoverForm(posted(request), establishment)
    crumbs = trail(request, operator, establishment)
    return _request(request, form, establishment, operator, _("Hand over to a new operator"), crumbs)


def _request(
    request: HttpRequest,
    form: ChangeForm,
    establishment: Establishment,
    operator: Operator,
    title: str,
    crumbs: list[Link],
) -> HttpResponse:
    def ask(data: dict[str, Any]) -> OperatorChange:
        return request_change(
            person(request),
            establishment,
            data.get("new_operator", operator),
            data.get("effective_on"),
            requested_for=operator,
            explanation=data["explanation"],
            now=timezone.now(),
        )

    if change := attempt(form, ask):
        return done(request, _("The request was sent to the ministry."), change)
    return form_page(
        request,
        form,
        title=title,
        caption=establishment,
        intro=_("Nothing changes until the ministry approves."),
        submit=_("Send to the ministry"),
        cancel_url=crumbs[-1].url,
        crumbs=crumbs,
    )


def record(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    ministry_only(request)
    establishment = get_object_or_404(Establishment, pk=establishment_id)
    form = HandoverForm(posted(request), establishment)

    def change_now(data: dict[str, Any]) -> OperatorChange:
        operator, day, reason = data["new_operator"], data.get("effective_on"), data["explanation"]
        return record_change(person(request), establishment, operator, day, reason=reason, now=timezone.now())

    if attempt(form, change_now):
        return done(request, _("The decision was recorded and sent to those concerned."), establishment)
    return form_page(
        request,
        form,
        title=_("Record a change of operator"),
        caption=establishment,
        intro=_("The change takes effect at once, and the operators are told."),
        cancel_url=establishment.get_absolute_url(),
        crumbs=trail(request, establishment.operator, establishment),
    )


def detail(request: HttpRequest, change_id: UUID) -> HttpResponse:
    change = get_object_or_404(changes_visible_to(request.user), pk=change_id)
    ministry, form = is_ministry(request.user), DecisionForm(posted(request))
    allow(ministry or not form.is_bound)
    if attempt(form, lambda data: decide_change(person(request), change, **data, now=timezone.now())):
        return done(request, _("The decision was recorded and sent to those concerned."), "facilities:requests")
    context = {
        "change": change,
        "form": form if ministry and (change.is_pending or form.is_bound) else None,
        "is_ministry": ministry,
        "can_withdraw": change.is_pending and _may_withdraw(request, change),
    }
    return render(request, "facilities/change.html", context)


def withdraw(request: HttpRequest, change_id: UUID) -> HttpResponse:
    change = get_object_or_404(changes_visible_to(request.user), pk=change_id)
    allow(_may_withdraw(request, change))
    form = forms.Form(posted(request))
    if attempt(form, lambda data: withdraw_change(person(request), change, timezone.now())):
        return redirect(change)
    title, url = _("Withdraw the request"), change.get_absolute_url()
    return confirm_page(request, form=form, title=title, submit=title, caption=change, cancel_url=url, danger=True)


def _may_withdraw(request: HttpRequest, change: OperatorChange) -> bool:
    return bool(change.requested_for and has_role(request.user, change.requested_for.organization, Role.ADMINISTRATOR))


def _administered(request: HttpRequest, operator_id: UUID | None) -> Operator:
    operator = get_object_or_404(operators_of(request.user), pk=operator_id)
    allow(operator.is_approved and has_role(request.user, operator.organization, Role.ADMINISTRATOR))
    return operator
