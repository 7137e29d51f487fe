"""Section 14. The application is made for the old unit."""

from datetime import date

from apps.protocols.coal import interpretations
from apps.protocols.coal.days import ONE_DAY, date_of, months_after, year_end, year_start
from apps.protocols.coal.filings.case import PROOF, Case, Document, Kind, demonstration_field, year_field
from apps.protocols.coal.filings.register import Effects, Grant, Register, UnitRecord
from apps.protocols.engine import Flag, Inputs, Number, Table, Text, Words
from apps.protocols.engine.edition import Edition

IN_TIME = Text("The application is made by {day}.", "La demande est présentée au plus tard le {day}.")
OLD = Text(
    "This unit is an old unit when the exemption begins.", "Ce groupe est en fin de vie utile au début de l’exemption."
)
LONG_ENOUGH = Text(
    "At least {months} months of the period of capture have passed.",
    "Au moins {months} mois de la période de captage sont écoulés.",
)
ENOUGH_STORED = Text(
    "At least {share}% of the CO₂ was stored in each year from {first} to {last}.",
    "Au moins {share} % du CO₂ a été séquestré chaque année de {first} à {last}.",
)
STAYS_EXISTING = Text(
    "The other unit is an existing unit, and its useful life does not end by {day}.",
    "L’autre groupe est un groupe existant, et sa vie utile ne prend pas fin d’ici le {day}.",
)
LARGE_ENOUGH = Text(
    "In {year}, the existing unit’s capacity was at least that of this unit.",
    "En {year}, la capacité du groupe existant était au moins égale à celle de ce groupe.",
)
FIRST_TIME = Text(
    "Neither unit was involved in such an exemption before.",
    "Aucun des deux groupes n’a déjà été en jeu dans une telle exemption.",
)
NOT_SUBSTITUTED = Text(
    "The existing unit is not a substituted unit.", "Le groupe existant n’est pas un groupe substitutif."
)


class CaptureYear(Inputs):
    year = year_field(Text("Year", "Année"))
    produced = Number(
        Text("CO₂ produced from fossil fuels", "CO₂ produit par les combustibles fossiles"), unit="t", positive=True
    )
    stored = Number(
        Text("CO₂ captured, transported and stored", "CO₂ capté, transporté et séquestré"),
        unit="t",
        maximum=lambda scope: scope["produced"],
    )


class Application(Inputs):
    existing_unit = Words(
        Text("Registration number of the existing unit", "Numéro d’enregistrement du groupe existant")
    )
    first_year = year_field(Text("First of the seven years of capture", "Première des sept années de captage"))
    years = Table(
        Text("Capture by the existing unit", "Captage par le groupe existant"),
        CaptureYear,
        unique=("year",),
        help=Text(
            "Each year of the period so far, this year to date included.",
            "Chaque année de la période jusqu’ici, y compris l’année en cours.",
        ),
    )
    quantified = Flag(
        Text("Its CO₂ is determined under subsection 20 (1)", "Son CO₂ est déterminé selon le paragraphe 20 (1)")
    )
    measured = Flag(
        Text(
            "The flow and concentration of the CO₂ stored are measured directly",
            "Le débit et la concentration du CO₂ séquestré sont mesurés directement",
        )
    )
    lawful = Flag(
        Text(
            "It is captured, transported and stored as the law requires",
            "Il est capté, transporté et séquestré conformément aux règles de droit",
        )
    )
    demonstration = demonstration_field()


def _remaining_period(edition: Edition, x: Application) -> tuple[date, date]:
    first = int(x.first_year)
    return months_after(year_start(first), edition.parameter("coal.capture_months")), year_end(
        first + int(edition.parameter("coal.capture_years")) - 1
    )


def _check(case: Case, x: Application) -> None:
    edition, first = case.edition, int(x.first_year)
    case.due_on = date_of(edition, "twenty_four_months", case.year) - ONE_DAY
    case.readings.append(interpretations.OLD_NEXT_YEAR)
    case.require(case.today <= case.due_on, IN_TIME.format(day=case.due_on), "14 (2)")
    case.require(case.unit.life(edition).status_on(year_start(case.year + 1)) == "old", OLD, "14 (1)")
    rest_from, end = _remaining_period(edition, x)
    case.require(
        rest_from <= case.today,
        LONG_ENOUGH.format(months=edition.parameter("coal.capture_months")),
        "14 (3) (b)",
        x.at("first_year"),
    )
    least, last = edition.parameter("coal.capture_share"), min(case.year, end.year)
    enough = {int(row.year) for row in x.years if row.stored >= row.produced * least}
    case.require(
        enough >= set(range(first, last + 1)),
        ENOUGH_STORED.format(share=least * 100, first=first, last=last),
        "14 (1) (h)",
        x.at("years"),
    )
    for name, paragraph in (("quantified", "d"), ("measured", "e"), ("lawful", "f")):
        case.require_flag(x, name, f"14 (1) ({paragraph})")
    other = case.other_unit(x, "existing_unit")
    if other and case.require_kinship([other], "14 (1) (a)", "14 (1) (c)"):
        _check_existing_unit(case, other, end)


def _check_existing_unit(case: Case, other: UnitRecord, end: date) -> None:
    life, register, before = other.life(case.edition), case.register, case.year - 1
    case.require(
        other.capacity_in(before) >= case.unit.capacity_in(before), LARGE_ENOUGH.format(year=before), "14 (1) (b)"
    )
    case.require(
        life.status_on(case.today) == "existing" and life.end > end, STAYS_EXISTING.format(day=end), "14 (1) (i)"
    )
    earlier = register.is_involved(case.unit, date.min, "twenty_four_months") or register.is_involved(
        other, date.min, "capturing"
    )
    case.require(not earlier, FIRST_TIME, "14 (4)")
    case.require(not register.is_involved(other, case.today, "substituted"), NOT_SUBSTITUTED, "14 (4) (c)")


def _effects(register: Register, grant: Grant) -> Effects:
    start = year_start(grant.made_on.year + 1)
    end = months_after(start, register.edition.parameter("coal.exempt_months")) - ONE_DAY
    capturing = grant.effect(
        register.unit(grant.inputs.existing_unit), "capturing", *_remaining_period(register.edition, grant.inputs)
    )
    return grant.effect(grant.unit, "twenty_four_months", start, end) + capturing


KINDS = (
    Kind(
        "twenty_four_months",
        Text("Application for a 24-month exemption", "Demande d’exemption de vingt-quatre mois"),
        Text(
            "For an old unit, when an existing unit stores 30% of its CO₂ for seven years. Apply before September 1 "
            "for the next two years.",
            "Pour un groupe en fin de vie utile, lorsqu’un groupe existant séquestre 30 % de son CO₂ pendant sept "
            "ans. La demande se fait avant le 1er septembre pour les deux années suivantes.",
        ),
        "14",
        Application,
        _check,
        (Document("proof", PROOF),),
        "coal.decision_days",
        effects=_effects,
    ),
)
