"""Amounts that a slip or a wrong unit explains better than a plant does. The limits are the product's own."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import ZERO, Calculation, Inputs, Number, Place, Rows, Text, Value
from apps.protocols.engine.fields import resolve
from apps.protocols.methods.qc1.bill_days import Bill
from apps.protocols.methods.shared.doubts import doubt_value, is_out_of_scale

TIMES_THE_OTHERS = 50
FEWEST_ROWS = 4
# Each is over 500,000 t of CO₂ from one fuel of one source; for liquids, whose slips give litres, 125,000 t.
MOST_WITH_NO_UNIT = {"m³": Decimal("3e8"), "kL": Decimal("5e4"), "t": Decimal("1e6"), "GJ": Decimal("1e7")}

OUT_OF_LINE = Text(
    "This row is most of the year, and over {times} times a usual one. Check it for a fault code, a slipped decimal "
    "or another unit.",
    "Cette ligne fait l’essentiel de l’année et plus de {times} fois une ligne ordinaire. Vérifiez qu’il ne s’agit pas "
    "d’un code d’erreur, d’une virgule déplacée ou d’une autre unité.",
)
WHICH_UNIT = Text(
    "The file gives no unit, and in {unit} its quantities add up to {total}, which very few plants burn. Give the "
    "column’s unit in its header, or with the key “units”.",
    "Le fichier n’indique pas d’unité et, en {unit}, ses quantités totalisent {total}, ce que très peu d’usines "
    "brûlent. Indiquez l’unité de la colonne dans son en-tête ou par la clé « units ».",
)


def check_amounts(calc: Calculation, table: Rows[Any], bills: Sequence[Bill], amounts: Sequence[Value]) -> None:
    if len({amount.unit for amount in amounts}) != 1:
        return
    total, unit = sum(amounts, ZERO), amounts[0].unit
    is_unitless = table.origin and "quantity" in table.titles and "quantity" not in table.units
    if is_unitless and total > MOST_WITH_NO_UNIT[unit]:
        message = WHICH_UNIT.format(unit=unit, total=Decimal(round(total)))
        calc.breach("quantity_doubtful", message, "QC.1.5.2", Place(table.table))

    burnt = [(amount, bill) for amount, bill in zip(amounts, bills, strict=True) if amount > 0]
    if len(burnt) < FEWEST_ROWS:
        return
    amount, largest = max(burnt, key=lambda pair: pair[0])
    others = sorted(_rate(*pair) for pair in burnt if pair[1] is not largest)
    if 2 * amount > total and _rate(amount, largest) > TIMES_THE_OTHERS * others[3 * len(others) // 4]:
        calc.breach("quantity_doubtful", OUT_OF_LINE.format(times=TIMES_THE_OTHERS), "QC.1.5.2", largest.row.place)


def check_analyses(calc: Calculation, rows: Sequence[Inputs], name: str, values: Sequence[Value]) -> None:
    """`values` are those that the rows take, in the field's unit, whether typed, converted or replaced."""
    field = rows[0].fields()[name] if rows else None
    if not isinstance(field, Number) or not (usual := resolve(field.plausible, rows[0].scope)):
        return
    for row, value in zip(rows, values, strict=True):
        if (not value or value.unit == resolve(field.unit, row.scope)) and is_out_of_scale(value, usual):
            doubt_value(calc, value, usual, row.at(name))
            return


def _rate(amount: Decimal, bill: Bill) -> Decimal:
    return amount if bill.is_delivery else amount / len(bill.span)
