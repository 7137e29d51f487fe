"""Section 6. The application is made for the unit that shuts down."""

from datetime import date

from apps.protocols.coal.days import ONE_DAY, date_of, year_end, year_start
from apps.protocols.coal.filings.case import PROOF, Case, Document, Kind, demonstration_field, year_field
from apps.protocols.coal.filings.endings import ended_by_notice
from apps.protocols.coal.filings.register import (
    Effects,
    Grant,
    Register,
    UnitRecord,
    earliest,
    first_change,
    plain_number,
)
from apps.protocols.engine import Day, Inputs, Table, Text, Words

DEFERRED_UNIT = Text("Registration number of the deferred unit", "Numéro d’enregistrement du groupe bénéficiaire")
DEFERRED_YEAR = Text("Year for which its limit is deferred", "Année pour laquelle sa limite est différée")
GIVEN_UP = Text("Year that the shut-down unit gives up", "Année à laquelle le groupe mis en arrêt renonce")
EXISTING = Text(
    "This is an existing unit that ceases to produce electricity on or after {day}.",
    "Ce groupe est un groupe existant qui cesse de produire de l’électricité au plus tôt le {day}.",
)
EACH_YEAR = Text(
    "Each year from {first} to {last} is given up, and no other.",
    "Chaque année de {first} à {last} est cédée, et aucune autre.",
)
IN_TIME = Text("The application is made by {day}.", "La demande est présentée au plus tard le {day}.")
NOT_SUBSTITUTED = Text(
    "This unit is not a substituted unit, and is not already shut down.",
    "Ce groupe n’est ni un groupe substitutif ni déjà mis en arrêt.",
)
AFTER_LIFE = Text(
    "Each deferred year begins after the end of its unit’s useful life, and is deferred only once.",
    "Chaque année différée commence après la fin de la vie utile de son groupe et n’est différée qu’une fois.",
)
SMALL_ENOUGH = Text(
    "No deferred unit had more capacity in {year} than the shut-down unit had in {before}.",
    "Aucun groupe bénéficiaire n’avait en {year} une capacité supérieure à celle du groupe mis en arrêt en {before}.",
)
NOT_EXEMPT = Text(
    "No deferred unit is involved in an exemption under section 9.",
    "Aucun groupe bénéficiaire n’est en jeu dans une exemption de l’article 9.",
)
NOT_BEGUN = Text(
    "The year given up is one of the deferral’s, and neither its deferred year nor the new one has begun.",
    "L’année cédée fait partie de l’application différée, et ni son année différée ni la nouvelle n’ont commencé.",
)

Allotment = dict[int, tuple[UnitRecord, int]]


class DeferredYear(Inputs):
    year = year_field(GIVEN_UP)
    deferred_unit = Words(DEFERRED_UNIT)
    deferred_year = year_field(DEFERRED_YEAR)


class Deferral(Inputs):
    ceased_on = Day(
        Text(
            "Day on which this unit ceases to produce electricity",
            "Jour où ce groupe cesse de produire de l’électricité",
        )
    )
    years = Table(Text("Years deferred", "Années différées"), DeferredYear, unique=("year",))
    demonstration = demonstration_field()


class DeferralChange(DeferredYear):
    demonstration = demonstration_field()


def _allotment(register: Register, grant: Grant) -> Allotment:
    """For each year given up, the unit and the year that benefit."""
    rows = [*grant.inputs.years, *(change.inputs for change in grant.following("deferral_change"))]
    return {int(row.year): (register.unit(row.deferred_unit), int(row.deferred_year)) for row in rows}


def _check_deferred(case: Case, allotment: Allotment, new: list[tuple[UnitRecord, int]], ceased_in: int) -> None:
    units = [unit for unit, _ in allotment.values()]
    if not case.require_kinship(units, "6 (2) (a)", "6 (2) (b)"):
        return
    capacity, register = case.unit.capacity_in(ceased_in - 1), case.register
    small = all(unit.capacity_in(case.year - 1) <= capacity for unit in units)
    case.require(small, SMALL_ENOUGH.format(year=case.year - 1, before=ceased_in - 1), "6 (2) (c)")
    taken = {(number, effect.start.year) for number, effect in register.effects if effect.kind == "deferral"}
    wanted = {(unit.number, year) for unit, year in new if year_start(year) > unit.life(case.edition).end} - taken
    case.require(len(wanted) == len(new), AFTER_LIFE, "6 (3) (c)")
    case.require(
        not any(register.is_involved(unit, case.today, "temporary_exemption") for unit, _ in new),
        NOT_EXEMPT,
        "6 (4) (b)",
    )


def _check(case: Case, x: Deferral) -> None:
    life, in_force = case.unit.life(case.edition), date_of(case.edition, "in_force")
    existing = x.ceased_on >= in_force and life.status_on(x.ceased_on) == "existing"
    case.require(existing, EXISTING.format(day=in_force), "6 (1)", x.at("ceased_on"))
    first, last = x.ceased_on.year + 1, life.end.year
    given_up = {int(row.year) for row in x.years}
    case.require(
        given_up == set(range(first, last + 1)), EACH_YEAR.format(first=first, last=last), "6 (3) (a)", x.at("years")
    )
    case.due_on = date_of(case.edition, "deferral", min(int(row.deferred_year) for row in x.years) - 1)
    case.require(case.today <= case.due_on, IN_TIME.format(day=case.due_on), "6 (3)")
    by_january = Text(
        "The unit ceases to produce electricity before the next January 1.",
        "Le groupe cesse de produire de l’électricité avant le 1er janvier suivant.",
    )
    case.require(x.ceased_on.year <= case.year, by_january, "6 (8) (a)", x.at("ceased_on"))
    case.require(
        not case.register.is_involved(case.unit, case.today, "substituted", "shut_down"), NOT_SUBSTITUTED, "6 (4) (a)"
    )
    allotment = {
        int(row.year): (unit, int(row.deferred_year))
        for row in x.years
        if (unit := case.other_unit(row, "deferred_unit"))
    }
    if len(allotment) == len(x.years):
        _check_deferred(case, allotment, list(allotment.values()), x.ceased_on.year)


def _check_change(case: Case, x: DeferralChange) -> None:
    allotment, given_up = _allotment(case.register, case.parent), int(x.year)
    open_to_change = given_up in allotment and min(allotment[given_up][1], int(x.deferred_year)) > case.year
    case.require(open_to_change, NOT_BEGUN, "6 (6)", x.at("year"))
    if unit := case.other_unit(x, "deferred_unit"):
        new = (unit, int(x.deferred_year))
        _check_deferred(case, allotment | {given_up: new}, [new], case.parent.inputs.ceased_on.year)


def _effects(register: Register, grant: Grant) -> Effects:
    deferred, ceased_on = list(_allotment(register, grant).values()), grant.inputs.ceased_on
    capacity = grant.unit.capacity_in(ceased_on.year - 1)
    # A unit named by a later change counts from that change.
    since = {plain_number(change.inputs.deferred_unit): change.made_on for change in grant.following("deferral_change")}

    def owner_lost(unit: UnitRecord) -> date | None:
        pair = [grant.unit, unit]
        return first_change(
            pair, since.get(unit.number, grant.made_on), lambda day: not register.have_common_owner(pair, day)
        )

    end = earliest(
        ended_by_notice(grant),
        *(owner_lost(unit) for unit, _ in deferred),
        *(year_end(year) for unit, year in deferred if unit.capacity_in(year) > capacity),
    )
    effects = grant.effect(grant.unit, "shut_down", ceased_on + ONE_DAY, end)
    for unit, year in deferred:
        effects += grant.effect(unit, "deferral", year_start(year), earliest(year_end(year), end))
    return effects


KINDS = (
    Kind(
        "deferral",
        Text("Application for a deferral", "Demande d’application différée"),
        Text(
            "This existing unit shuts down early, and its remaining years defer the limit for other units. Apply by "
            "May 31 of the year before the first year deferred.",
            "Ce groupe existant est mis en arrêt plus tôt, et les années qui lui restent diffèrent la limite "
            "d’autres groupes. La demande se fait au plus tard le 31 mai précédant la première année différée.",
        ),
        "6",
        Deferral,
        _check,
        (Document("proof", PROOF),),
        "coal.decision_days",
        effects=_effects,
    ),
    Kind(
        "deferral_change",
        Text("Change of deferred unit", "Remplacement d’un groupe bénéficiaire"),
        Text(
            "Another unit benefits from a year that is not yet used.",
            "Un autre groupe bénéficie d’une année qui n’a pas encore servi.",
        ),
        "6 (6)",
        DeferralChange,
        _check_change,
        (Document("proof", PROOF),),
        "coal.decision_days",
        follows="deferral",
    ),
)
