"""A fuel's default heat value and factors, from tables 1-1 to 1-8."""

from apps.protocols.engine import Interpretation, Text, Value
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import converted
from apps.protocols.engine.law import RowAddress
from apps.protocols.engine.units import Measure
from apps.protocols.methods.qc1.fuels import Fuel

FACTOR_TABLES = ("1-1", "1-2", "1-3", "1-4", "1-5", "1-6", "1-7", "1-8")

NEAREST_USE = Interpretation(
    "QC.1.7",
    Text(
        "Where a table has no row for a use, residential use takes the commercial row and any other the industrial "
        "row.",
        "Lorsqu’un tableau n’a pas de ligne pour un usage, l’usage résidentiel prend la ligne commerciale et tout "
        "autre, la ligne industrielle.",
    ),
)
MATCHING_ROW = Interpretation(
    "QC.1.7",
    Text(
        "Table 1-2 has no CH₄ or N₂O factor. Its fuels take those of the matching row of table 1-3, or have none.",
        "Le tableau 1-2 n’a pas de facteur de CH₄ ni de N₂O. Ses combustibles prennent ceux de la ligne "
        "correspondante du tableau 1-3, ou n’en ont pas.",
    ),
)
COAL_IN_GRAMS_PER_KG = Interpretation(
    "QC.1.7",
    Text(
        "Table 1-8 is in g/kg and the equations take g/t, so its figures are multiplied by 1,000.",
        "Le tableau 1-8 est en g/kg et les équations prennent des g/t : ses valeurs sont multipliées par 1 000.",
    ),
)
FACTOR_INTERPRETATIONS = (NEAREST_USE, MATCHING_ROW, COAL_IN_GRAMS_PER_KG)


def default_heat_value(edition: Edition, fuel: Fuel) -> Value | None:
    return _find(edition, fuel.heat_value, None, "heat_value", "PCS", f"GJ/{fuel.unit}")


def co2_factor(edition: Edition, fuel: Fuel, use: str | None) -> Value | None:
    return _find(edition, fuel.co2, use, "co2", "FE", "kg/GJ")


def gas_factor(edition: Edition, fuel: Fuel, use: str | None, gas: str) -> Value | None:
    """For CH₄ or N₂O: in g/GJ, or in g/t for coal."""
    factor = _find(edition, fuel.other_gases, use, gas.lower(), "FE", "g/kg" if fuel.is_coal else "g/GJ")
    if factor is not None and fuel.is_coal:
        return Value(
            factor * 1000, "FE_c", factor.label, "g/t", factor.origin, (*factor.interpretations, COAL_IN_GRAMS_PER_KG)
        )
    if factor is not None and fuel.co2 and fuel.co2[0] == "1-2":
        factor.interpretations += (MATCHING_ROW,)
    return factor


def _find(
    edition: Edition, where: RowAddress | None, use: str | None, column: str, symbol: str, unit: str
) -> Value | None:
    if where is None:
        return None
    table, row = where
    uses = [use or "industrial", *(["commercial"] if use == "residential" else []), "industrial"]
    for rank, candidate in enumerate(uses):
        if row.replace("{use}", candidate) in edition.rows(table):
            value = edition.find(table, row.replace("{use}", candidate), column, symbol)
            if value is not None and rank:
                value.interpretations += (NEAREST_USE,)
            return value if value is None or value.unit in (unit, "") else _in_unit(value, unit)
    return None


def _in_unit(value: Value, unit: str) -> Value:
    """An edition's own table may give a factor in another unit than the equations take."""
    number = converted(value, value.unit, unit, Measure(of="CO2" if unit == "kg/GJ" else ""))
    return Value(number, value.symbol, value.label, unit, value.origin, value.interpretations)
