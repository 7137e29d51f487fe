"""Values that no rule forbids, but that are more likely slips than facts. The limits are the product's own."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Inputs,
    Number,
    Place,
    Rows,
    Share,
    Text,
    Value,
)
from apps.protocols.engine.fields import Range, resolve
from apps.protocols.engine.units import unit_text

TIMES_OUTSIDE_RANGE = 10
MOST_NEGATIVE_SHARE = Decimal("0.1")

OUT_OF_SCALE = Text(
    "{value} is so far from the usual range, {low} to {high}, that it may be in another unit. Convert it, type its "
    "unit after the number (%, kg/t…), or justify it. This limit is the product’s own.",
    "{value} s’écarte tant de la plage habituelle, de {low} à {high}, que la valeur pourrait être dans une autre "
    "unité. Convertissez-la, saisissez son unité après le nombre (%, kg/t…) ou justifiez-la. Cette limite est propre à "
    "ce service.",
)
NOT_ZERO = Text(
    "A zero here removes the emissions of a fuel that was burnt. Leave it blank if it was not measured, or justify it.",
    "Un zéro ici supprime les émissions d’un combustible qui a été brûlé. Laissez la valeur vide si elle n’a pas été "
    "mesurée, ou justifiez-la.",
)
NEGATIVE_ROW = Text(
    "This row gives a negative result, which lowers the year’s. It is counted as it stands: check its values.",
    "Cette ligne donne un résultat négatif, qui réduit celui de l’année. Elle est comptée telle quelle : vérifiez ses "
    "valeurs.",
)
TOO_NEGATIVE = Text(
    "Negative results take {share}% off what the rest gives. Beyond {most}%, a limit of the product’s own, correct "
    "the values or justify them.",
    "Les résultats négatifs retranchent {share} % de ce que donne le reste. Au-delà de {most} %, limite propre à ce "
    "service, corrigez les valeurs ou justifiez-les.",
)
SAME_ROW = Text(
    "It has the same date and values as row {first}, and both are counted. Rows repeated in this way: {count}. Remove "
    "those entered twice, or justify them.",
    "Elle a la même date et les mêmes valeurs que la ligne {first}, et les deux sont comptées. Lignes ainsi répétées : "
    "{count}. Retirez celles qui ont été saisies deux fois, ou justifiez-les.",
)


def check_scale(calc: Calculation, x: Inputs, *but: str) -> None:
    """One breach for each input or column with a value that another unit would explain, such as 0.5 for 0.5%."""
    holders = [[x], *(rows.active() for rows in x.scope.values.values() if isinstance(rows, Rows))]
    for rows in filter(None, holders):
        for name, field in rows[0].fields().items():
            if isinstance(field, Number) and field.plausible and (field.required or field.needed) and name not in but:
                _check_column(calc, rows, field)


def _check_column(calc: Calculation, rows: Sequence[Inputs], field: Number) -> None:
    for row in rows:
        if not row.scope.values.get(field.name) or not (usual := resolve(field.plausible, row.scope)):
            continue
        (low, high), value = usual, getattr(row, field.name)
        is_percentage = isinstance(field, Share) and value >= 2 * high and value / 100 >= low
        if (is_percentage or is_out_of_scale(value, usual)) and value.unit == resolve(field.unit, row.scope):
            doubt_value(calc, value, usual, row.at(field.name))
            return


def is_out_of_scale(value: Decimal, usual: Range) -> bool:
    return not usual[0] / TIMES_OUTSIDE_RANGE <= value <= usual[1] * TIMES_OUTSIDE_RANGE


def doubt_value(calc: Calculation, value: Value, usual: Range, place: Place) -> None:
    shown = Text.join([value, *[unit_text(value.unit)] * bool(value.unit)], " ")
    message = OUT_OF_SCALE.format(value=shown, low=usual[0], high=usual[1]) if value else NOT_ZERO
    calc.breach("value_in_doubt", message, place=place)


def check_negative_rows(
    calc: Calculation, rows: Sequence[Inputs], parts: Sequence[Decimal], citation: str, place: Place
) -> None:
    """Measurement error and stocks can make a period's balance slightly negative, and the equations allow it."""
    for row, part in zip(rows, parts, strict=True):
        if part < 0:
            calc.warning("implausible_value", NEGATIVE_ROW, citation, row.place)
    check_negative_share(calc, parts, citation, place)


def check_negative_share(calc: Calculation, parts: Sequence[Decimal], citation: str, place: Place) -> None:
    taken, rest = -sum((part for part in parts if part < 0), ZERO), sum((part for part in parts if part > 0), ZERO)
    # A negative total is an error of its own.
    if rest * MOST_NEGATIVE_SHARE < taken <= rest:
        share = (taken / rest * 100).quantize(Decimal("0.1"), "ROUND_UP")
        calc.breach(
            "negative_emissions", TOO_NEGATIVE.format(share=share, most=MOST_NEGATIVE_SHARE * 100), citation, place
        )


def check_repeats(calc: Calculation, rows: Iterable[Inputs]) -> None:
    """A block pasted twice doubles its days."""
    firsts: dict[tuple[object, ...], Inputs] = {}
    repeats = [
        (row, first) for row in rows if (first := firsts.setdefault(tuple(row.scope.values.values()), row)) is not row
    ]
    if repeats:
        row, first = repeats[0]
        calc.breach(
            "possible_double_count", SAME_ROW.format(first=first.place.row, count=len(repeats)), place=row.place
        )
