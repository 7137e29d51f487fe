"""The sampling of QC.1, applied to the analyses of the other protocols."""

from calendar import isleap
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Number,
    Place,
    Text,
    Value,
)
from apps.protocols.engine.fields import resolve
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.methods.shared.sampling import (
    OF_THE_INTERVAL,
    REPLACEMENT,
    Sampling,
    check_frequency,
)

BY_ANALOGY = Interpretation(
    "QC.1.5.6, QC.1.6",
    Text(
        "QC.1.5.6 and QC.1.6 require every periodic measurement to be made or replaced, but spell this out for fuels "
        "only. A process material is treated in the same way: a missing analysis is replaced from those next to it, "
        "and the source is unverifiable where that affects more than 20% of its main quantity.",
        "QC.1.5.6 et QC.1.6 exigent que toute mesure périodique soit faite ou remplacée, mais ne le précisent que "
        "pour les combustibles. Une matière de procédé est traitée de la même façon : l’analyse manquante est "
        "remplacée d’après ses voisines, et la source est invérifiable si cela touche plus de 20 % de sa quantité "
        "principale.",
    ),
)
SHARE_REPLACED = Equation(
    "",
    "QC.1.5.6",
    Text("Share of the quantity that lacks a measurement", "Part de la quantité à laquelle manque une mesure"),
    "P = Q_r / Q",
    "",
    (BY_ANALOGY,),
)
ANALYSIS_EQUATIONS = (OF_THE_INTERVAL, REPLACEMENT, SHARE_REPLACED)

LACKING = Text("Quantity that lacks a measurement", "Quantité à laquelle manque une mesure")
UNVERIFIABLE = Text(
    "A required measurement is missing or estimated for {share}% of the quantity, more than the {most}% allowed. This "
    "source must be held unverifiable.",
    "Une mesure exigée est manquante ou estimée pour {share} % de la quantité, soit plus que les {most} % permis. "
    "Cette source doit être tenue pour invérifiable.",
)
ZERO_ANALYSIS = Text(
    "The analysis is zero, which this material cannot have. If it is missing, leave it blank and it will be replaced.",
    "L’analyse est nulle, ce que cette matière ne peut pas avoir. Si elle manque, laissez-la vide : elle sera "
    "remplacée.",
)


def complete_analysis(
    sampling: Sampling, rows: Sequence[Inputs], stream: Iterable[Inputs], name: str, frequency: str, citation: str = ""
) -> list[Value]:
    """`Sampling.complete`, without the zeros that people put in cells for which they have no result."""
    if not rows:
        return []
    field, zeros = rows[0].fields()[name], [row for row in rows if row.scope.values.get(name) == 0]
    if zeros and isinstance(field, Number) and (usual := resolve(field.plausible, zeros[0].scope)) and usual[0]:
        sampling.calc.breach("value_in_doubt", ZERO_ANALYSIS, place=zeros[0].at(name))
    return sampling.complete(rows, [row for row in stream if row.scope.values.get(name)], name, frequency, citation)


def check_share_replaced(calc: Calculation, lacking: Decimal, whole: Value, place: Place) -> None:
    """`lacking` is the part of `whole` whose measurement was replaced or estimated."""
    if not lacking or not whole:
        return
    share = calc.apply(SHARE_REPLACED, Value(lacking, "Q_r", LACKING, whole.unit), Q=whole)
    calc.result.substituted_share = max(calc.result.substituted_share, Decimal(share))
    most = 1 - calc.edition.parameter("qc1.least_share_sampled")
    if without_residue(share) > most:
        percent = (without_residue(share) * 100).quantize(Decimal("0.1"), "ROUND_UP")
        calc.breach("source_unverifiable", UNVERIFIABLE.format(share=percent, most=most * 100), "QC.1.5.6", place)


def unsampled_part(sampling: Sampling, amounts: Mapping[Inputs, Decimal]) -> Decimal:
    return sum(amounts.values(), ZERO) - sampling.sampled_part(amounts.items())


def days_in(year: int) -> int:
    return 365 + isleap(year)


def check_sampled_this_year(calc: Calculation, x: Inputs, name: str, citation: str) -> None:
    """For what is measured once a year, from the date in the field `name`."""
    day = getattr(x, name)
    if day is None:
        undated = Text("Give the date of this year’s measurement.", "Saisissez la date de la mesure de l’année.")
        calc.warning("detail_missing", undated, citation, x.at(name))
    else:
        check_frequency(calc, "annual", [date(calc.year, 1, 1)], [day], citation, x.at(name))
