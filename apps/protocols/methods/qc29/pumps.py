"""QC.29.3.1: pneumatic pumps driven by natural gas."""

from collections.abc import Mapping
from decimal import Decimal

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Scope,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.methods.qc29 import QC29
from apps.protocols.methods.qc29.gas import (
    DENSITIES,
    EITHER_GAS,
    ORDER_OF_2015,
    ch4_field,
    co2_field,
    count_field,
    emit_gas,
    hours_field,
    pressure_field,
)
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS
from apps.protocols.methods.shared.process_months import OF_ROW, check_contents

FLOW = Text("Natural gas flow of the pump", "Débit de gaz naturel de la pompe")
LAST_TWO_COEFFICIENTS = Interpretation(
    "QC.29.6",
    Text(
        "For pumps, table 29-6 heads its last two coefficients injection pressure and strokes per minute. They are "
        "read as CPS and CCM of equation 29-4.1.",
        "Pour les pompes, le tableau 29-6 intitule ses deux derniers coefficients pression d’injection et coups par "
        "minute. Ils sont lus comme CPS et CCM de l’équation 29-4.1.",
    ),
)
EQ_29_4 = Equation("29-4", "QC.29.3.1", EITHER_GAS, "GES_i = sum(k, N_k * DPP_k * t_k) * FM_i * ρ_i * 0.001")
EQ_29_4_1 = Equation(
    "29-4.1", "QC.29.3.1", FLOW, "DPP_k = CPA_k * PA_k + CPS_k * PS_k + CCM_k * CM_k", "m³/h", (LAST_TWO_COEFFICIENTS,)
)
EQ_29_4_2 = Equation("29-4.2", "QC.29.3.1", FLOW, "DPP_k = D_k * FE_k", "m³/h")

SEVERAL_WAYS = Text(
    "Give the gas flow, or the pressures and strokes, or the liquid flow and its factor: only one of the three.",
    "Donnez le débit de gaz, ou les pressions et les coups, ou le débit de liquide et son facteur : un seul des trois.",
)
_BY_PRESSURE = ("supply_pressure", "discharge_pressure", "strokes_per_minute")
_BY_LIQUID = ("liquid_flow", "exhaust_factor")


def _models(scope: Scope) -> Mapping[str, Text]:
    return {key: row.label for key, row in scope.edition.rows("29-6").items() if "strokes" in row.values}


class Pump(Inputs):
    name = Words(Text("Pump or site", "Pompe ou site")).optional()
    model = Choice(Text("Model, or a similar one", "Modèle, ou modèle similaire"), _models).optional()
    count = count_field(default=Decimal(1), whole=True)
    hours = hours_field("t_k")
    flow = Number(
        Text("Gas flow, from the manufacturer", "Débit de gaz, selon le fabricant"),
        "DPP_k",
        "m³/h",
        gas_temperature=REFERENCE_CELSIUS,
        plausible=between("0", "20"),
        factor=True,
    ).optional()
    supply_pressure = pressure_field(Text("Supply pressure", "Pression d’alimentation"), "PA_k", "2000").optional()
    discharge_pressure = pressure_field(Text("Discharge pressure", "Pression à la sortie"), "PS_k", "70000").optional()
    strokes_per_minute = Number(
        Text("Strokes per minute", "Coups par minute"), "CM_k", plausible=between("0", "200")
    ).optional()
    liquid_flow = Number(Text("Liquid pumped", "Débit de liquide pompé"), "D_k", "L/h").optional()
    exhaust_factor = Number(
        Text("Gas vented per litre, from the manufacturer", "Gaz échappé par litre, selon le fabricant"),
        "FE_k",
        "m³/L",
        gas_temperature=REFERENCE_CELSIUS,
        factor=True,
    ).optional()


class Pumps(Inputs):
    ch4 = ch4_field("FM_i")
    co2 = co2_field("FM_i")
    pumps = Table(
        Text("Pumps", "Pompes"),
        Pump,
        help=Text(
            "For each pump give the manufacturer’s gas flow; or the liquid flow and its factor; or a model with its "
            "two pressures and strokes. A model alone takes its mean flow from table 29-6.",
            "Pour chaque pompe, donnez le débit de gaz du fabricant; ou le débit de liquide et son facteur; ou un "
            "modèle avec ses deux pressions et ses coups. Un modèle seul prend son débit moyen du tableau 29-6.",
        ),
    )


@QC29.method(
    "qc29.pneumatic_pumps",
    Pumps,
    title=Text("Pneumatic pumps", "Pompes pneumatiques"),
    summary=Text(
        "Pumps driven by natural gas whose vented gas is not metered.",
        "Les pompes fonctionnant au gaz naturel dont le gaz échappé n’est pas mesuré.",
    ),
    citation="QC.29.3.1",
    equations=(EQ_29_4, EQ_29_4_1, EQ_29_4_2),
    tables=("29-6",),
    requires_rule=ORDER_OF_2015,
)
def pneumatic_pumps(calc: Calculation, x: Pumps) -> None:
    check_contents(calc, x, "ch4", "co2")
    pumps = [
        RowValues(row, row.count.called("N_k"), _flow(calc, row).called("DPP_k", FLOW), row.hours) for row in x.pumps
    ]
    for gas, fraction in (("CH4", x.ch4), ("CO2", x.co2)):
        emit_gas(calc, EQ_29_4, gas, fraction, DENSITIES[gas], k=pumps)


def _flow(calc: Calculation, row: Pump) -> Value:
    by_pressure, by_liquid = (
        any(row.scope[name] is not None for name in names) for names in (_BY_PRESSURE, _BY_LIQUID)
    )
    if by_pressure + by_liquid + (row.flow is not None) > 1:
        calc.error("invalid_input", SEVERAL_WAYS, place=row.place)
    label = OF_ROW.format(label=FLOW, row=row.row_name())
    if row.flow is not None:
        return row.flow
    if by_liquid:
        return calc.apply(EQ_29_4_2, *map(row.need, _BY_LIQUID), label=label)
    model = row.need("model")
    if not by_pressure:
        return calc.edition.factor("29-6", model, "flow")
    coefficients = (("supply", "CPA_k"), ("discharge", "CPS_k"), ("strokes", "CCM_k"))
    pairs = [
        (calc.edition.factor("29-6", model, column, symbol), row.need(name))
        for (column, symbol), name in zip(coefficients, _BY_PRESSURE, strict=True)
    ]
    return calc.apply(EQ_29_4_1, *(term for pair in pairs for term in pair), label=label)
