"""QC.29.3.1 and QC.29.3.2: the gas that pneumatic controllers vent."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Flag,
    Inputs,
    Number,
    RowValues,
    Scope,
    Table,
    Text,
    Value,
    between,
    is_one_of,
)
from apps.protocols.methods.qc29 import QC29
from apps.protocols.methods.qc29.gas import (
    FROM_VOLUME,
    ORDER_OF_2015,
    VOLUME_EMITTED,
    ch4_field,
    co2_field,
    count_field,
    emit_volume,
    hours_field,
    pressure_field,
)
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS
from apps.protocols.methods.shared.process_months import OF_ROW, check_contents

FLOW = Text("Natural gas flow of the device", "Débit de gaz naturel de l’équipement")
EQ_29_3_1 = Equation("29-3.1", "QC.29.3.1", FLOW, "D_j = CPA_j * PA_j", "m³/h")
EQ_29_5_1 = Equation("29-5.1", "QC.29.3.2", FLOW, "FE_j = CPA_j * PA_j", "m³/h")
WITH_STARTS = replace(VOLUME_EMITTED, formula="V = sum(j, N_j * FE_j * t_j) + sum(k, N_k * V_k)")

KINDS = {
    "high_bleed": Text("High bleed", "À échappement élevé"),
    "intermittent_high_bleed": Text("Intermittent, high bleed", "À échappement intermittent (élevé)"),
    "intermittent_low_bleed": Text("Intermittent, low bleed", "À échappement intermittent (faible)"),
    "low_bleed": Text("Low bleed", "À faible échappement"),
    "compressor_starter": Text("Compressor starter", "Démarreur de compresseur"),
}
NO_COEFFICIENT = Text(
    "Table 29-6 has no pressure coefficient for this device. Choose a similar model that has one, or leave the "
    "pressure blank to take the mean flow.",
    "Le tableau 29-6 n’a pas de coefficient de pression pour cet équipement. Choisissez un modèle similaire qui en a "
    "un, ou laissez la pression vide pour prendre le débit moyen.",
)
BOTH_GIVEN = Text(
    "Give the gas flow or the supply pressure, but not both.",
    "Donnez le débit de gaz ou la pression d’alimentation, mais pas les deux.",
)

_has_model = is_one_of("kind", "high_bleed", "intermittent_high_bleed", "intermittent_low_bleed")
_is_starter = is_one_of("kind", "compressor_starter")


def _models(scope: Scope) -> Mapping[str, Text]:
    rows = scope.edition.rows("29-6")
    return {key: row.label for key, row in rows.items() if "strokes" not in row.values and key not in KINDS}


def _by_the_hour(scope: Scope) -> bool:
    return scope["starts_volume"] is None


class Device(Inputs):
    kind = Choice(Text("Type of device", "Type d’équipement"), KINDS)
    model = Choice(Text("Model, or a similar one", "Modèle, ou modèle similaire"), _models, when=_has_model).optional()
    count = count_field(default=Decimal(1), whole=True)
    starts_volume = Number(
        Text("Gas vented by the year’s starts, for each one", "Gaz émis par les démarrages de l’année, par unité"),
        "V_j",
        "m³",
        gas_temperature=REFERENCE_CELSIUS,
        when=_is_starter,
        help=Text(
            "From the manufacturer. It replaces the flow and the hours.",
            "Selon le fabricant. Il remplace le débit et les heures.",
        ),
    ).optional()
    hours = hours_field("t_j", when=_by_the_hour)
    flow = Number(
        Text("Gas flow, from the manufacturer", "Débit de gaz, selon le fabricant"),
        "FE_j",
        "m³/h",
        gas_temperature=REFERENCE_CELSIUS,
        plausible=lambda scope: None if _is_starter(scope) else between("0", "5"),
        factor=True,
        when=_by_the_hour,
    ).optional(unless=_is_starter)
    supply_pressure = pressure_field(
        Text("Supply pressure at the controller", "Pression d’alimentation au contrôleur"),
        "PA_j",
        "1000",
        when=_has_model,
    ).optional()


class Devices(Inputs):
    ch4 = ch4_field("C_i")
    co2 = co2_field("C_i")
    underground_storage = Flag(
        Text("The devices serve underground storage", "Les équipements servent au stockage souterrain")
    )
    devices = Table(
        Text("Pneumatic devices", "Équipements pneumatiques"),
        Device,
        help=Text(
            "Give the manufacturer’s flow or the supply pressure. With neither, a device takes the mean flow of its "
            "model or type.",
            "Donnez le débit du fabricant ou la pression d’alimentation. À défaut, l’équipement prend le débit moyen "
            "de son modèle ou de son type.",
        ),
    )


@QC29.method(
    "qc29.pneumatic_devices",
    Devices,
    title=Text("Pneumatic controllers and starters", "Contrôleurs et démarreurs pneumatiques"),
    summary=Text(
        "Devices that vent natural gas, continuously or not. It is a section 6 calculation, with the flows of the "
        "2015 order.",
        "Les équipements qui évacuent du gaz naturel, en continu ou non. C’est un calcul selon l’article 6, avec les "
        "débits de l’arrêté de 2015.",
    ),
    citation="QC.29.3.1, QC.29.3.2",
    equations=(EQ_29_3_1, EQ_29_5_1, VOLUME_EMITTED, WITH_STARTS, FROM_VOLUME),
    tables=("29-1", "29-2", "29-6"),
    requires_rule=ORDER_OF_2015,
)
def pneumatic_devices(calc: Calculation, x: Devices) -> None:
    check_contents(calc, x, "ch4", "co2")
    by_hour, by_start = [], []
    for row in x.devices:
        if row.starts_volume is not None:
            by_start.append(RowValues(row, N_k=row.count, V_k=row.starts_volume))
        else:
            flow = _flow(calc, row, "29-2" if x.underground_storage else "29-1").called("FE_j", FLOW)
            by_hour.append(RowValues(row, row.count, flow, row.hours))
    emit_volume(calc, calc.apply(WITH_STARTS if by_start else VOLUME_EMITTED, j=by_hour, k=by_start), x.ch4, x.co2)


def _flow(calc: Calculation, row: Device, generic_table: str) -> Value:
    if row.flow is not None:
        if row.supply_pressure is not None:
            calc.error("invalid_input", BOTH_GIVEN, place=row.at("flow"))
        return row.flow
    listed = row.model or row.kind
    if row.supply_pressure is not None:
        coefficient = calc.edition.find("29-6", listed, "supply", "CPA_j")
        if coefficient is not None:
            equation = EQ_29_3_1 if row.kind == "high_bleed" else EQ_29_5_1
            label = OF_ROW.format(label=FLOW, row=row.row_name())
            return calc.apply(equation, coefficient, row.supply_pressure, label=label)
        calc.error("invalid_input", NO_COEFFICIENT, "QC.29.6", row.at("supply_pressure"))
    mean = calc.edition.find("29-6", listed, "flow")
    return calc.edition.factor(generic_table, row.kind, "unsurveyed") if mean is None else mean
