from copy import copy
from uuid import UUID

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.facilities.forms.operators import DecisionForm, OperatorForm, RegistrationForm
from apps.facilities.models import Status, Tenure
from apps.facilities.selectors import (
    DESCRIBERS,
    changes_visible_to,
    establishments_visible_to,
    operators_of,
    operators_visible_to,
    tenures_of,
)
from apps.facilities.services.operators import decide_registration, register_operator, update_operator
from apps.facilities.views.common import allow, trail
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role, is_ministry
from apps.support.ui.pages import form_page
from apps.support.ui.paging import page_of


def mine(request: HttpRequest) -> HttpResponse:
    return render(request, "facilities/operators.html", {"page": page_of(request, operators_of(request.user))})


def register(request: HttpRequest) -> HttpResponse:
    form = RegistrationForm(posted(request))
    operator = attempt(form, lambda data: register_operator(person(request), data, data.pop("roles"), timezone.now()))
    if operator:
        return done(request, _("The registration was sent to the ministry."), operator)
    return form_page(
        request,
        form,
        title=_("Register an operator"),
        intro=_(
            "The operator is the person or municipality that operates the establishments. "
            "If yours is already registered, ask its administrator to invite you instead."
        ),
        submit=_("Send to the ministry"),
        cancel_url="/",
        crumbs=trail(request, None),
    )


def detail(request: HttpRequest, operator_id: UUID) -> HttpResponse:
    operator = get_object_or_404(operators_visible_to(request.user), pk=operator_id)
    ministry = is_ministry(request.user)
    form = DecisionForm(posted(request))
    allow(ministry or not form.is_bound)
    if attempt(form, lambda data: decide_registration(person(request), operator, **data, now=timezone.now())):
        return done(request, _("The decision was recorded and sent to those concerned."), "facilities:requests")
    party = Q(former_operator=operator) | Q(new_operator=operator)
    context = {
        "operator": operator,
        "crumbs": trail(request, None),
        "form": form if ministry and (operator.is_pending or form.is_bound) else None,
        "is_ministry": ministry,
        "is_administrator": has_role(request.user, operator.organization, Role.ADMINISTRATOR),
        "can_describe": has_role(request.user, operator.organization, *DESCRIBERS),
        "is_limited": not ministry and not has_role(request.user, operator.organization),
        "page": page_of(request, establishments_visible_to(request.user).filter(operator=operator)),
        "tenures": (Tenure.objects if ministry else tenures_of(request.user)).filter(operator=operator),
        "changes": changes_visible_to(request.user).filter(party, status=Status.PENDING),
    }
    return render(request, "facilities/operator.html", context)


def edit(request: HttpRequest, operator_id: UUID) -> HttpResponse:
    operator = get_object_or_404(operators_visible_to(request.user), pk=operator_id)
    ministry = is_ministry(request.user)
    allow(ministry or has_role(request.user, operator.organization, Role.ADMINISTRATOR))
    form = OperatorForm(posted(request), instance=copy(operator), initial={"name": operator.name})
    form.fields["neq"].disabled = operator.is_approved and not ministry
    if attempt(form, lambda data: update_operator(person(request), operator, data, timezone.now())):
        return done(request, _("The details were saved."), operator)
    return form_page(
        request,
        form,
        title=_("Change the operator’s details"),
        caption=operator,
        submit=_("Send to the ministry") if operator.status == Status.REFUSED and not ministry else "",
        cancel_url=operator.get_absolute_url(),
        crumbs=trail(request, operator),
    )
