"""Gas as billed, brought to the regulation's 20 °C.

Every field holds its cubic metres at the temperature that the filer names, whatever unit they were written in, so
that each is converted here and once.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Place,
    RowValues,
    Scope,
    Text,
    Value,
)
from apps.protocols.engine.entry_fields import NOT_ANSWERED_YET, UNANSWERED, AskedChoice
from apps.protocols.engine.units.conversion import ZERO_CELSIUS
from apps.protocols.methods.qc1.answers import propose_each_answer

REFERENCE = Decimal(20)
_CELSIUS = {"15C": Decimal(15), "0C": ZERO, "60F": Decimal(140) / 9}

IDEAL_GAS = Interpretation(
    "3 (0.3)",
    Text(
        "A volume billed at another temperature is brought to 20 °C by the ratio of the absolute temperatures, at "
        "101.325 kPa. A heat value per cubic metre is converted the other way, so the energy does not change.",
        "Un volume facturé à une autre température est ramené à 20 °C par le rapport des températures absolues, à "
        "101,325 kPa. Un pouvoir calorifique au mètre cube est converti en sens inverse : l’énergie ne change pas.",
    ),
)
VOLUME_AT_20 = Equation(
    "",
    "QC.1.2 (2) a",
    Text("Volume at 20 °C", "Volume à 20 °C"),
    "V = V_i * 293.15 / T",
    "m³",
    (IDEAL_GAS,),
)
HEAT_VALUE_AT_20 = Equation(
    "",
    "QC.1.2 (2) a",
    Text("Higher heat value at 20 °C", "Pouvoir calorifique supérieur à 20 °C"),
    "PCS_i = PCS_f * T / 293.15",
    "GJ/m³",
    (IDEAL_GAS,),
)
WHICH_CONDITIONS = Text(
    "Say at which temperature the volumes are given. The bill prints it, or the supplier can tell you. At 15 °C the "
    "same gas takes 1.7% less room than at the regulation’s 20 °C.",
    "Indiquez à quelle température les volumes sont donnés. La facture l’indique, ou le fournisseur peut vous le dire. "
    "À 15 °C, le même gaz occupe 1,7 % de moins qu’aux 20 °C du règlement.",
)
_AS_BILLED = Text("As billed", "Selon la facture")
_TEMPERATURE = Text("Temperature of the billed volumes", "Température des volumes facturés")


def _is_gas(scope: Scope) -> bool:
    return bool(scope["fuel"]) and scope["fuel"].fuel.state == "gas"


def _celsius(scope: Scope) -> Decimal | None:
    return _CELSIUS.get(scope["volume_conditions"], REFERENCE) if _is_gas(scope) else None


# The options of a field that is in cubic metres of gas, or per cubic metre.
AS_BILLED: dict[str, Any] = {
    "gas_temperature": _celsius,
    "conditions_stated": lambda scope: scope["volume_conditions"] is not None,
}


class GasConditions(Inputs):
    volume_conditions = AskedChoice(
        Text("Temperature at which the m³ are given", "Température à laquelle les m³ sont donnés"),
        {
            "15C": Text("15 °C, as on most Canadian bills", "15 °C, comme sur la plupart des factures canadiennes"),
            "20C": Text("20 °C, the regulation’s", "20 °C, celle du règlement"),
            "0C": Text("0 °C (normal m³)", "0 °C (m³ normaux)"),
            "60F": Text("60 °F (standard cubic feet)", "60 °F (pieds cubes standards)"),
            UNANSWERED: NOT_ANSWERED_YET,
        },
        when=_is_gas,
        needed=True,
        help=Text(
            "Enter volumes and heat values as they are billed. They are converted to 20 °C for you.",
            "Saisissez les valeurs telles que facturées : elles seront ramenées à 20 °C.",
        ),
    ).optional()


def volumes_at_20(calc: Calculation, rows: Sequence[Inputs], amounts: Sequence[Value]) -> list[Value]:
    """Amounts of energy, and those of other fuels, are left as they are."""
    billed = [(row, amount) for row, amount in zip(rows, amounts, strict=True) if amount and amount.unit == "m³"]
    if not billed or (kelvins := _kelvins(calc, billed[0][0])) is None:
        return list(amounts)
    volumes = [
        RowValues(row if row.place.row else Text.of(calc.year), amount.called("V_i", _AS_BILLED))
        for row, amount in billed
    ]
    at_20 = iter(calc.apply_each(VOLUME_AT_20, volumes, kelvins, summed=True))
    return [
        next(at_20).called(amount.symbol, amount.label) if amount and amount.unit == "m³" else amount
        for amount in amounts
    ]


def heat_values_at_20(calc: Calculation, rows: Sequence[Inputs], values: Sequence[Value]) -> list[Value]:
    if not rows or (kelvins := _kelvins(calc, rows[0])) is None:
        return list(values)
    billed = [RowValues(row, value.called("PCS_f", _AS_BILLED)) for row, value in zip(rows, values, strict=True)]
    label = Text("Heat values brought to 20 °C", "Pouvoirs calorifiques ramenés à 20 °C")
    found = calc.apply_each(HEAT_VALUE_AT_20, billed, kelvins, label=label, unit=values[0].unit)
    return [at_20.called(value.symbol, value.label) for at_20, value in zip(found, values, strict=True)]


def _kelvins(calc: Calculation, row: Inputs) -> Value | None:
    """None where there is nothing to convert."""
    scope, field = row.scope, GasConditions.fields()["volume_conditions"]
    if scope["volume_conditions"] == UNANSWERED:
        place = row.at(field.name) if isinstance(row, GasConditions) else Place(field)
        calc.error("volume_conditions_unknown", WHICH_CONDITIONS, "QC.1.2 (2) a", place)
        if place.row is None:
            propose_each_answer(calc, "volume_conditions_unknown", field, scope)
    celsius = _CELSIUS.get(scope["volume_conditions"])
    return None if celsius is None else Value(ZERO_CELSIUS + celsius, "T", _TEMPERATURE, "K")
