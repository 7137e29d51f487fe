from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.forms import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_list_or_404, get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.facilities.forms.establishments import DescriptionForm, InstallationForm
from apps.facilities.identity import identity_from, installations_of, missing_from
from apps.facilities.models import Closure, Establishment, Installation, Status, Tenure
from apps.facilities.selectors import (
    DESCRIBERS,
    changes_with_parties,
    establishments_operated_by,
    operates,
    operators_of,
    tenures_of,
)
from apps.facilities.services import establishments as services
from apps.facilities.views.common import allow, trail
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role, has_role_at, is_ministry
from apps.support.database.compiled import compiled_together
from apps.support.ui.pages import form_page
from apps.support.ui.slots import Link


def detail(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    found, changes, closures = _with_pending_requests(establishment_id)
    if not found:
        raise Http404
    establishment = found[0]
    user, operator, ministry = request.user, establishment.operator, is_ministry(request.user)
    if not ministry and not operates(user, establishment):
        return _former(request, establishment)
    context = {
        "establishment": establishment,
        "crumbs": trail(request, operator),
        "identity": identity_from(establishment, timezone.localdate().year) | {"installations": [], "operator": None},
        "missing": missing_from(establishment) if operator else [],
        "installations": installations_of(establishment.pk),
        "tenures": establishment.tenures.select_related("operator__organization")
        if establishment.operated_since
        else [],
        # The present operator is a party to each.
        "changes": changes,
        "closure": next(iter(closures), None),
        "is_ministry": ministry,
        "can_describe": operates(user, establishment, *DESCRIBERS),
        "is_administrator": operator and has_role(user, operator.organization, Role.ADMINISTRATOR),
    }
    return render(request, "facilities/establishment.html", context)


@compiled_together
def _with_pending_requests(establishment_id: UUID) -> list[QuerySet[Any]]:
    return [
        Establishment.objects.filter(pk=establishment_id).select_related("operator__organization"),
        changes_with_parties().filter(establishment=establishment_id, status=Status.PENDING),
        Closure.objects.filter(establishment=establishment_id, status=Status.PENDING),
    ]


def _former(request: HttpRequest, establishment: Establishment) -> HttpResponse:
    tenures = get_list_or_404(tenures_of(request.user).reverse(), establishment=establishment)
    editable = set(tenures_of(request.user, *DESCRIBERS).filter(establishment=establishment))
    context = {
        "establishment": establishment,
        "latest": tenures[0],
        "crumbs": trail(request, tenures[0].operator),
        "periods": [
            (each, identity_from(each, each.last_year), missing_from(each), each in editable) for each in tenures
        ],
    }
    return render(request, "facilities/former_establishment.html", context)


def add(request: HttpRequest, operator_id: UUID) -> HttpResponse:
    operator = get_object_or_404(operators_of(request.user), pk=operator_id)
    allow(operator.is_approved and has_role(request.user, operator.organization, *DESCRIBERS))
    form = DescriptionForm(posted(request))
    if establishment := attempt(form, lambda data: services.add_establishment(person(request), operator, data)):
        return done(request, _("The establishment was added."), establishment)
    return _description_page(request, form, _("Add an establishment"), trail(request, operator))


def edit(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    establishment = _describable(request, establishment_id)
    crumbs = trail(request, establishment.operator, establishment)
    return _describe(request, establishment, services.describe_establishment, crumbs)


def edit_former(request: HttpRequest, tenure_id: UUID) -> HttpResponse:
    tenure = get_object_or_404(tenures_of(request.user), pk=tenure_id)
    allow(has_role_at(request.user, tenure.operator_id, tenure.establishment_id, *DESCRIBERS))
    crumbs = [*trail(request, tenure.operator), Link(tenure.name, tenure.establishment.get_absolute_url())]
    return _describe(request, tenure, services.describe_tenure, crumbs)


def _describe(
    request: HttpRequest, described: Establishment | Tenure, service: Callable[..., None], crumbs: list[Link]
) -> HttpResponse:
    form = DescriptionForm(posted(request), initial=model_to_dict(described, services.DESCRIPTION))
    if attempt(form, lambda data: service(person(request), described, form.changed_values())):
        return done(request, _("The details were saved."), crumbs[-1].url)
    return _description_page(request, form, _("Describe the establishment"), crumbs)


def _description_page(request: HttpRequest, form: DescriptionForm, title: str, crumbs: list[Link]) -> HttpResponse:
    context = {
        "form": form,
        "title": title,
        "crumbs": crumbs,
        "caption": crumbs[-1].label,
        "cancel_url": crumbs[-1].url,
    }
    return render(request, "facilities/description_form.html", context)


def add_installation(request: HttpRequest, establishment_id: UUID) -> HttpResponse:
    establishment = _describable(request, establishment_id)
    form = InstallationForm(posted(request))
    del form.fields["retired_on"]
    if attempt(form, lambda data: services.add_installation(person(request), establishment, data)):
        return _saved(request, establishment)
    return _form_page(request, establishment, form, title=_("Add an installation"))


def edit_installation(request: HttpRequest, installation_id: UUID) -> HttpResponse:
    mine = Installation.objects.filter(establishment__in=establishments_operated_by(request.user))
    installation = get_object_or_404(mine, pk=installation_id)
    establishment = _describable(request, installation.establishment_id)
    form = InstallationForm(posted(request), initial=model_to_dict(installation))
    if attempt(form, lambda data: services.change_installation(person(request), installation, data)):
        return _saved(request, establishment)
    return _form_page(request, establishment, form, title=_("Change or retire an installation"))


def _describable(request: HttpRequest, establishment_id: UUID) -> Establishment:
    establishment = get_object_or_404(establishments_operated_by(request.user), pk=establishment_id)
    allow(operates(request.user, establishment, *DESCRIBERS))
    return establishment


def _saved(request: HttpRequest, establishment: Establishment) -> HttpResponse:
    return done(request, _("The details were saved."), establishment)


def _form_page(request: HttpRequest, establishment: Establishment, form: Any, **words: Any) -> HttpResponse:
    crumbs = trail(request, establishment.operator, establishment)
    return form_page(request, form, caption=establishment, cancel_url=crumbs[-1].url, crumbs=crumbs, **words)
