"""Section 5."""

from apps.protocols.coal.days import date_of, year_end, year_start
from apps.protocols.coal.filings.case import PROOF, Case, Document, Kind, demonstration_field
from apps.protocols.coal.filings.endings import ended_by_notice
from apps.protocols.coal.filings.register import Effects, Grant, Register, UnitRecord, earliest, first_change
from apps.protocols.engine import Inputs, Text, Words

IN_TIME = Text("The application is made from {first} to {last}.", "La demande est présentée du {first} au {last}.")
EXISTING = Text("The substituted unit is an existing unit.", "Le groupe substitutif est un groupe existant.")
LARGE_ENOUGH = Text(
    "In {year}, the substituted unit’s capacity was at least that of this unit.",
    "En {year}, la capacité du groupe substitutif était au moins égale à celle de ce groupe.",
)
FREE = Text(
    "The substituted unit is not shut down under section 6, involved in an exemption under section 14, or already "
    "substituted.",
    "Le groupe substitutif n’est ni mis en arrêt selon l’article 6, ni en jeu dans une exemption de l’article 14, ni "
    "déjà substitutif.",
)


class Substitution(Inputs):
    substituted_unit = Words(
        Text("Registration number of the substituted unit", "Numéro d’enregistrement du groupe substitutif")
    )
    demonstration = demonstration_field()


def _check(case: Case, x: Substitution) -> None:
    edition, year = case.edition, case.unit.life(case.edition).end.year
    if edition.applies("coal.first_substitutions"):
        year = max(year, date_of(edition, "first_substitutions").year)
    first, case.due_on = year_start(year), date_of(edition, "substitution", year)
    case.require(first <= case.today <= case.due_on, IN_TIME.format(first=first, last=case.due_on), "5 (2)")
    other = case.other_unit(x, "substituted_unit")
    if other and case.require_kinship([other], "5 (1) (b)", "5 (1) (c)"):
        before = case.year - 1
        case.require(other.life(edition).status_on(case.today) == "existing", EXISTING, "5 (1) (a)")
        case.require(
            other.capacity_in(before) >= case.unit.capacity_in(before), LARGE_ENOUGH.format(year=before), "5 (1) (d)"
        )
        case.require(_is_free(case, other), FREE, "5 (4)")


def _is_free(case: Case, unit: UnitRecord) -> bool:
    """The 24 months that a unit's capture earned may outlast its seven years of capture."""
    register = case.register
    earned = [
        grant.unit
        for grant in register.grants
        if grant.kind == "twenty_four_months" and register.unit(grant.inputs.existing_unit) is unit
    ]
    return not register.is_involved(unit, case.today, "shut_down", "capturing", "substituted") and not any(
        register.is_involved(old, case.today, "twenty_four_months") for old in earned
    )


def _effects(register: Register, grant: Grant) -> Effects:
    original, other = grant.unit, register.unit(grant.inputs.substituted_unit)
    start = max(date_of(register.edition, "in_force"), year_start(grant.made_on.year + 1))

    end = earliest(
        ended_by_notice(grant),
        first_change(
            [original, other], grant.made_on, lambda day: not register.have_common_owner([original, other], day)
        ),
        first_change(
            [original, other], grant.made_on, lambda day: original.capacity_in(day.year) > other.capacity_in(day.year)
        ),
        year_end(other.life(register.edition).end.year),
    )
    return grant.effect(original, "substitution", start, end) + grant.effect(other, "substituted", start, end)


KINDS = (
    Kind(
        "substitution",
        Text("Application for a substitution", "Demande de substitution"),
        Text(
            "An existing unit bears the limit instead of this one. Apply by May 31 of the year in which this unit’s "
            "useful life ends.",
            "Un groupe existant est soumis à la limite à la place de celui-ci. La demande se fait au plus tard le 31 "
            "mai de l’année où la vie utile de ce groupe prend fin.",
        ),
        "5",
        Substitution,
        _check,
        (Document("proof", PROOF),),
        "coal.decision_days",
        effects=_effects,
    ),
)
