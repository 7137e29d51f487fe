from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from apps.declarations.access import (
    EDITORS,
    declarations_visible_to,
    regimes_reviewed_by,
    versions_signed_for,
)
from apps.declarations.history import years_chart
from apps.declarations.models import Declaration, Version
from apps.declarations.own_files import own_files
from apps.declarations.records import Records
from apps.declarations.regimes import all_regimes
from apps.declarations.voidings import started_declarations
from apps.declarations.years import years_left
from apps.facilities.models import Establishment
from apps.facilities.selectors import DESCRIBERS, filed_by, operates, operator_ids_of, operators_of
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role, has_role_at
from apps.support.database.compiled import compiled
from apps.support.ui.slots import Panel, fills


@fills("home", order=19)
def first_steps(request: HttpRequest) -> Panel | None:
    """An operator is listed until it has had an establishment: once approved, only to those who can add one."""
    user, files = request.user, own_files(request)
    if not (new := set(operator_ids_of(user)) - {establishment.operator_id for establishment in files.operated}):
        return None
    found = operators_of(user).filter(pk__in=new, establishments=None, tenures=None)
    operators = [each for each in found if not each.is_approved or has_role(user, each.organization, *DESCRIBERS)]
    return Panel("facilities/home_first_steps.html", {"operators": operators}) if operators else None


@fills("establishment", order=10)
def declarations_of(request: HttpRequest, establishment: Establishment) -> Panel:
    user, is_operator = request.user, operates(request.user, establishment)
    declarations, records = _visible(request, establishment), Records([establishment.pk])
    taken = [declaration for declaration in declarations if declaration.in_force_id or declaration.has_draft]
    startable = [
        regime
        for regime in all_regimes()
        if years_left(user, establishment, regime, {each.year for each in taken if each.regime == regime.key})
    ]
    # The present operator gets every year's totals; a former one, only those that it declared.
    sees_all = is_operator or GREENHOUSE_GASES in regimes_reviewed_by(user)
    own_years = {declaration.year for declaration in declarations if declaration.regime == GREENHOUSE_GASES}
    history = [past for past in records.history(establishment.pk) if sees_all or past.report_year in own_years]
    determined = records.determinations[establishment.pk]
    context = {
        "establishment": establishment,
        "declarations": declarations,
        "kept": _kept(request, establishment, declarations) if establishment.operated_since else [],
        "determinations": [determined[past.report_year] for past in history if past.report_year in determined],
        "startable": startable,
        "only_administers": has_role_at(user, establishment.operator_id, None, Role.ADMINISTRATOR)
        and not operates(user, establishment, *EDITORS),
        "trend": years_chart(_("Greenhouse gas emissions by year"), history),
    }
    return Panel("declarations/_of_establishment.html", context)


def _visible(request: HttpRequest, establishment: Establishment) -> list[Any]:
    if establishment.operated_since is None and operates(request.user, establishment):
        # Every year is the user's, so the database is not asked whose each one is.
        return _started(establishment.pk)
    found = started_declarations(declarations_visible_to(request.user)).filter(establishment=establishment)
    return [
        declaration
        for declaration in found.annotate(is_own=filed_by(request.user))
        if declaration.is_own or declaration.in_force_id or declaration.voided_at
    ]


@compiled
def _started(establishment_id: UUID) -> QuerySet[Any]:
    declarations = Declaration.objects.filter(establishment=establishment_id).select_related("in_force")
    return started_declarations(declarations.defer("in_force__summary"))


def _kept(request: HttpRequest, establishment: Establishment, shown: list[Any]) -> QuerySet[Version]:
    signed = versions_signed_for(request.user).filter(declaration__establishment=establishment)
    kept = signed.exclude(declaration__in=shown).select_related("declaration", "submission__voiding")
    return kept.order_by("-declaration__year", "-number")
