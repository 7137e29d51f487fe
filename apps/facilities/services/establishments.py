"""Describing an establishment and its installations."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.facilities.models import Description, Establishment, Installation, Operator, Tenure
from apps.facilities.record import record_changed
from apps.facilities.selectors import DESCRIBERS
from apps.facilities.services.common import require_role
from apps.support.accounts.audit import record
from apps.support.accounts.models import User
from apps.support.accounts.services.saving import Changes, save_values

DESCRIPTION = tuple(field.name for field in Description._meta.fields)
INSTALLATION = ("name", "description", "retired_on")


def locked(establishment: Establishment) -> Establishment:
    """As it stands now, and held so that its operator cannot change meanwhile."""
    return Establishment.objects.select_for_update(no_key=True).get(pk=establishment.pk)


@transaction.atomic
def add_establishment(user: User, operator: Operator, values: Mapping[str, Any]) -> Establishment:
    require_role(user, operator, *DESCRIBERS)
    if not operator.is_approved:
        raise PermissionDenied
    establishment = Establishment(operator=operator)
    changes = _save_description(establishment, values)
    _record(user, "establishment.added", _("Establishment added"), establishment, operator, changes)
    return establishment


@transaction.atomic
def describe_establishment(user: User, establishment: Establishment, values: Mapping[str, Any]) -> None:
    establishment = locked(establishment)
    operator = require_role(user, establishment.operator, *DESCRIBERS, at=establishment.pk)
    changes = _save_description(establishment, values)
    _record(user, "establishment.changed", _("Establishment’s details changed"), establishment, operator, changes)
    record_changed([establishment.pk])


@transaction.atomic
def describe_tenure(user: User, tenure: Tenure, values: Mapping[str, Any]) -> None:
    """A former operator keeps its own copy up to date, or it could be left unable to sign a correction."""
    tenure = Tenure.objects.select_for_update().get(pk=tenure.pk)
    require_role(user, tenure.operator, *DESCRIBERS, at=tenure.establishment_id)
    changes = save_values(tenure, values, DESCRIPTION)
    _record(user, "tenure.changed", _("Former establishment’s details changed"), tenure, tenure.operator, changes)


@transaction.atomic
def add_installation(user: User, establishment: Establishment, values: Mapping[str, Any]) -> Installation:
    establishment = locked(establishment)
    operator = require_role(user, establishment.operator, *DESCRIBERS, at=establishment.pk)
    installation = Installation(establishment=establishment)
    changes = _save_installation(installation, values)
    _record(user, "installation.added", _("Installation added"), installation, operator, changes)
    return installation


@transaction.atomic
def change_installation(user: User, installation: Installation, values: Mapping[str, Any]) -> None:
    """Also retires it, or puts it back in service, through `retired_on`."""
    operator = require_role(
        user, locked(installation.establishment).operator, *DESCRIBERS, at=installation.establishment_id
    )
    installation = Installation.objects.get(pk=installation.pk)
    changes = _save_installation(installation, values)
    _record(user, "installation.changed", _("Installation changed"), installation, operator, changes)


def _save_description(establishment: Establishment, values: Mapping[str, Any]) -> Changes:
    changes = save_values(establishment, values, DESCRIPTION)
    if "npri_id" in changes and establishment.npri_id:
        # A second record would lose the history that duties depend on. One operator's sites can share a number.
        namesakes = Establishment.objects.filter(npri_id=establishment.npri_id)
        if namesakes.exclude(operator=establishment.operator).exists():
            message = _(
                "An establishment with this NPRI number is already on record. If it is yours, "
                "choose “Take over an establishment” on the operator’s page, so that it keeps its history."
            )
            raise ValidationError({"npri_id": message})
    return changes


def _save_installation(installation: Installation, values: Mapping[str, Any]) -> Changes:
    changes = save_values(installation, values, INSTALLATION)
    others = installation.establishment.installations.exclude(pk=installation.pk)
    if installation.name.casefold() in {other.name.casefold() for other in others}:
        raise ValidationError({"name": _("Another installation of this establishment has this name.")})
    return changes


def _record(
    user: User,
    action: str,
    description: StrOrPromise,
    target: Model,
    operator: Operator | None,
    changes: Changes,
    reason: str = "",
) -> None:
    if changes:
        organization = operator.organization if operator else None
        record(user, action, description, target, organization=organization, changes=changes, reason=reason)


def save_imported_establishments(
    added: list[Establishment], updated: list[Establishment], fields: list[str], linked: list[Establishment]
) -> None:
    """From the ministry's history file: `fields` of the `updated`, and only the external id of the `linked`."""
    Establishment.objects.bulk_create(added, batch_size=500)
    Establishment.objects.bulk_update(updated, fields, batch_size=200)
    Establishment.objects.bulk_update(linked, ["external_id"], batch_size=200)
