"""Section 6, second paragraph, subparagraphs 3 and 4: activity times an emission factor."""

from collections.abc import Iterable

from apps.protocols.contaminants.methods import AIR, CONTAMINANTS, EMISSIONS, OfContaminant, contaminant_of, declare
from apps.protocols.contaminants.schedules import SCHEDULE_A, UNIT
from apps.protocols.engine import (
    Calculation,
    Choice,
    Day,
    Equation,
    Inputs,
    Number,
    Scope,
    Table,
    Text,
    Words,
)

UNITS = {"t": "t", "kL": "kL", "m3": "m³", "e6m3": "10⁶ m³", "GJ": "GJ", "MWh": "MWh", "h": "h"}
OTHER_UNIT = Text("Another unit, named in the activity", "Autre unité, nommée dans l’activité")
FACTOR = Text("Emission factor", "Facteur d’émission")
SAMPLED_ON = Text("{origin}, sampling of {day}", "{origin}, échantillonnage du {day}")

PUBLISHED = Equation("", "6 (3)", EMISSIONS, "E = A * FE * 0.001")
SAMPLED = Equation("", "6 (4)", EMISSIONS, PUBLISHED.formula)


def _factor_unit(scope: Scope) -> str:
    return f"kg/{UNITS[scope['unit']]}" if scope["unit"] in UNITS else "kg"


class Activity(Inputs):
    activity = Words(
        Text("Activity", "Activité"),
        help=Text(
            "What the factors multiply, such as “Fuel oil burnt”.",
            "Ce que les facteurs multiplient, par exemple « Mazout brûlé ».",
        ),
    )
    unit = Choice(UNIT, {key: Text.of(unit) for key, unit in UNITS.items()} | {"other": OTHER_UNIT})
    quantity = Number(
        Text("Quantity in the year", "Quantité dans l’année"), "A", lambda scope: UNITS.get(scope["unit"], "")
    )


class Factor(OfContaminant):
    factor = Number(FACTOR, "FE", _factor_unit, of=contaminant_of)


class PublishedFactor(Factor):
    origin = Words(Text("Publication and table", "Publication et tableau"))


class SampledFactor(Factor):
    origin = Words(Text("Sampling report", "Rapport d’échantillonnage"))
    sampled_on = Day(Text("Date of sampling", "Date de l’échantillonnage"), by_year_end=True)


class WithPublishedFactors(Activity):
    emissions = Table(CONTAMINANTS, PublishedFactor, unique=("contaminant",))


class WithSampledFactors(Activity):
    emissions = Table(CONTAMINANTS, SampledFactor, unique=("contaminant",))


@AIR.method(
    "air.published_factor",
    WithPublishedFactors,
    title=Text("Calculation with a published factor", "Calcul avec un facteur publié"),
    summary=Text(
        "An activity, such as the fuel burnt, times emission factors published in the scientific literature.",
        "Une activité, comme le combustible brûlé, multipliée par des facteurs d’émission publiés dans la "
        "documentation scientifique.",
    ),
    citation="6 (3)",
    equations=(PUBLISHED,),
    tables=(SCHEDULE_A,),
)
def published_factor(calc: Calculation, x: WithPublishedFactors) -> None:
    _multiply(calc, PUBLISHED, x, ((row, Text.of(row.origin)) for row in x.emissions))


@AIR.method(
    "air.sampled_factor",
    WithSampledFactors,
    title=Text("Calculation with a factor from sampling", "Calcul avec un facteur issu d’un échantillonnage"),
    summary=Text(
        "An activity times emission factors that come from sampling this source’s emissions.",
        "Une activité multipliée par des facteurs d’émission découlant d’un échantillonnage des émissions de cette "
        "source.",
    ),
    citation="6 (4)",
    equations=(SAMPLED,),
    tables=(SCHEDULE_A,),
)
def sampled_factor(calc: Calculation, x: WithSampledFactors) -> None:
    origins = ((row, SAMPLED_ON.format(origin=row.origin, day=row.sampled_on)) for row in x.emissions)
    _multiply(calc, SAMPLED, x, origins)


def _multiply(calc: Calculation, equation: Equation, x: Activity, rows: Iterable[tuple[Factor, Text]]) -> None:
    for row, origin in rows:
        label = row.option("contaminant")
        factor = row.factor.called("FE", Text.join([FACTOR, label]))
        factor.origin = origin
        declare(calc, row.contaminant, calc.apply(equation, x.quantity, factor, label=label))
