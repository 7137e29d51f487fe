"""QC.9.3.5: flares and other antipollution devices."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Share,
    Table,
    Text,
    Words,
    between,
)
from apps.protocols.methods.qc1.carbon_dioxide import CO2, CVM
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel
from apps.protocols.methods.qc1.other_gases import EQ_1_10, EQ_1_12, NO_FACTOR, OtherGases, OwnFactors
from apps.protocols.methods.qc1.periods import Period
from apps.protocols.methods.qc9 import QC9
from apps.protocols.methods.shared.analyses import SHARE_REPLACED, check_share_replaced
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.feedstocks import (
    carbon_share_field,
    gas_volume_field,
    gas_weight_field,
    report_consumption,
)
from apps.protocols.methods.shared.row_parts import row_parts

BY_NAMED_FUEL = Interpretation(
    "QC.9.3.5",
    Text(
        "The CO₂ of the gas destroyed comes from equations 9-10 to 9-13, and its CH₄ and N₂O from the QC.1 factors "
        "of the fuel that the emitter names. Pilot and purge fuel is a QC.1 source of its own.",
        "Le CO₂ du gaz détruit vient des équations 9-10 à 9-13, et son CH₄ et son N₂O, des facteurs de QC.1 du "
        "combustible que l’émetteur désigne. Le combustible des veilleuses et de purge est une source distincte de "
        "QC.1.",
    ),
)
FACTOR_IS_SMALL = Interpretation(
    "QC.9.3.5 (3)",
    Text(
        "Equation 9-12 gives about 4 g of CO₂ per cubic metre of refinery gas, where burning that gas gives 1.75 kg "
        "by table 1-3. It is applied as printed.",
        "L’équation 9-12 donne environ 4 g de CO₂ par mètre cube de gaz de raffinerie, alors que sa combustion en "
        "donne 1,75 kg selon le tableau 1-3. Elle est appliquée telle qu’imprimée.",
    ),
    doubtful=True,
)
EQ_9_10 = Equation("9-10", "QC.9.3.5 (1)", CO2, "CO_2 = VG_n * PCS * FEm * 0.001", interpretations=(BY_NAMED_FUEL,))
EQ_9_11 = Equation(
    "9-11",
    "QC.9.3.5 (2)",
    CO2,
    "CO_2 = VG_n * TC_n * MM_n / CVM * 3.664 * 0.001",
    interpretations=(BY_NAMED_FUEL,),
)
EQ_9_12 = Equation(
    "9-12",
    "QC.9.3.5 (3)",
    CO2,
    "CO_2 = ASR * FE_HAM * FC_HAM * 3.664 * 0.001",
    interpretations=(FACTOR_IS_SMALL, BY_NAMED_FUEL),
)
EQ_9_13 = Equation(
    "9-13",
    "QC.9.3.5 (4)",
    CO2,
    "CO_2 = sum(i, VG_i * TC_i * MM_i / CVM * 3.664 * 0.001)",
    interpretations=(BY_NAMED_FUEL,),
)

FLARE_GAS = Text("Flare gas", "Gaz de torche")
FLARED = Text("Gas flared in the year", "Gaz brûlé à la torche dans l’année")
WEIGHTED = Text("The year’s mean, weighted by flow.", "La moyenne de l’année, pondérée par le débit.")
FOR_OTHER_GASES = Text("Optional: it serves for CH₄ and N₂O.", "Facultatif : il sert au CH₄ et au N₂O.")
NO_FUEL = Text(
    "CH₄ and N₂O are not calculated. Name the fuel whose factors suit this gas.",
    "Le CH₄ et le N₂O ne sont pas calculés. Désignez le combustible dont les facteurs conviennent à ce gaz.",
)
INACCURATE = Text("The volume must be measured to within {limit}%.", "Le volume doit être mesuré à {limit} % près.")
NOT_QUARTERLY = Text(
    "The mean carbon content must rest on an analysis for each quarter.",
    "La teneur en carbone moyenne doit reposer sur une analyse par trimestre.",
)
_QC1_TABLES = ("1-1", "1-3", "1-7")


def _fuel_field() -> FuelChoice:
    field = FuelChoice(lambda _, fuel: fuel.state == "gas" and not fuel.biomass)
    field.label = Text("Fuel most like the gas destroyed", "Combustible le plus proche du gaz détruit")
    field.help = Text("Its QC.1 factors give the CH₄ and N₂O.", "Ses facteurs de QC.1 donnent le CH₄ et le N₂O.")
    field.needed = True
    field.optional()
    return field


def _heat_value_field(**options: Any) -> Number:
    label = Text("Higher heat value", "Pouvoir calorifique supérieur")
    return Number(
        label,
        "PCS",
        "GJ/m³",
        positive=True,
        plausible=between("0.001", "0.13"),
        gas_temperature=REFERENCE_CELSIUS,
        **options,
    )


class LikeFuel(NamedFuel):
    fuel = _fuel_field()


def _emit_other_gases(calc: Calculation, x: Any, periods: Sequence[Period]) -> None:
    """`x` has the inputs of `LikeFuel` and `OwnFactors`."""
    burnt = [period for period in periods if period.quantity]
    if burnt and x.fuel is None:
        calc.breach("gas_not_calculated", NO_FUEL, "QC.9.3.5", x.at("fuel"))
        calc.not_calculated("CH4")
        calc.not_calculated("N2O")
        return
    for measured in (True, False):
        if alike := [period for period in burnt if (period.heat_value is not None) == measured]:
            OtherGases(calc, x.burnt(), x.use_key(), own=x).by_period(alike)


def _finish_flare(calc: Calculation, x: Inputs, period: Period) -> None:
    _emit_other_gases(calc, x, [period])
    report_consumption(calc, "QC.9.2 (13)", FLARE_GAS, period.quantity, "m³")


class FlareHeat(Inputs):
    volume = gas_volume_field(FLARED, "VG_n", "5e8")
    heat_value = _heat_value_field(help=WEIGHTED)


class FlareByHeatValue(LikeFuel, FlareHeat, OwnFactors):
    pass


@QC9.method(
    "qc9.flare_heat_value",
    FlareByHeatValue,
    title=Text("Flare, with its heat value measured", "Torche, avec son pouvoir calorifique mesuré"),
    summary=Text(
        "The flare’s flow and the heat value of its gas are measured continuously. Make one source for each flare.",
        "Le débit de la torche et le pouvoir calorifique de son gaz sont mesurés en continu. Créez une source par "
        "torche.",
    ),
    citation="QC.9.3.5 (1)",
    equations=(EQ_9_10, EQ_1_12),
    tables=_QC1_TABLES,
    interpretations=(NO_FACTOR,),
)
def flare_heat_value(calc: Calculation, x: FlareByHeatValue) -> None:
    check_scale(calc, x)
    factor = calc.edition.parameter("qc9.flare_co2", "FEm")
    calc.emit("CO2", calc.apply(EQ_9_10, x.volume, x.heat_value, factor))
    _finish_flare(calc, x, Period(x, x.volume, x.heat_value))


class FlareCarbon(Inputs):
    volume = gas_volume_field(FLARED, "VG_n", "5e8")
    carbon_content = carbon_share_field("TC_n", help=WEIGHTED)
    molecular_weight = gas_weight_field("MM_n")
    heat_value = _heat_value_field(help=FOR_OTHER_GASES).optional()


class FlareByCarbon(LikeFuel, FlareCarbon, OwnFactors):
    pass


@QC9.method(
    "qc9.flare_carbon_content",
    FlareByCarbon,
    title=Text("Flare, with its carbon content measured", "Torche, avec sa teneur en carbone mesurée"),
    summary=Text(
        "The flare’s flow and the carbon content of its gas are measured continuously. Make one source for each flare.",
        "Le débit de la torche et la teneur en carbone de son gaz sont mesurés en continu. Créez une source par "
        "torche.",
    ),
    citation="QC.9.3.5 (2)",
    equations=(EQ_9_11, EQ_1_10, EQ_1_12),
    tables=_QC1_TABLES,
    interpretations=(NO_FACTOR,),
)
def flare_carbon_content(calc: Calculation, x: FlareByCarbon) -> None:
    check_scale(calc, x)
    calc.emit("CO2", calc.apply(EQ_9_11, x.volume, x.carbon_content, x.molecular_weight, CVM))
    _finish_flare(calc, x, Period(x, x.volume, x.heat_value))


class FlareThroughput(Inputs):
    refinery_gas = gas_volume_field(
        Text("Annual refinery gas throughput", "Apport annuel de gaz de raffinerie"), "ASR", "5e9"
    )
    volume = gas_volume_field(
        FLARED,
        "VG",
        "5e8",
        expected="QC.9.4.5 (3)",
        help=Text(
            "It gives the CH₄ and N₂O. If it is blank, the throughput is taken.",
            "Il donne le CH₄ et le N₂O. S’il est vide, l’apport annuel est retenu.",
        ),
    ).optional()
    accuracy = Share(
        Text("Margin of error of that volume", "Marge d’erreur de ce volume"), expected="QC.9.4.5 (3)", needed=True
    ).optional()
    carbon_content = carbon_share_field("TC", expected="QC.9.4.5 (3)").optional()


class UnmonitoredFlare(LikeFuel, FlareThroughput, OwnFactors):
    pass


@QC9.method(
    "qc9.flare_unmonitored",
    UnmonitoredFlare,
    title=Text("Flare, with no continuous measurement", "Torche, sans mesure en continu"),
    summary=Text(
        "Neither the heat value nor the carbon content of the flare’s gas is measured continuously.",
        "Ni le pouvoir calorifique ni la teneur en carbone du gaz de la torche ne sont mesurés en continu.",
    ),
    citation="QC.9.3.5 (3)",
    equations=(EQ_9_12, EQ_1_10),
    tables=_QC1_TABLES,
    interpretations=(NO_FACTOR,),
)
def flare_unmonitored(calc: Calculation, x: UnmonitoredFlare) -> None:
    check_scale(calc, x)
    factor = calc.edition.parameter("qc9.flare_hydrocarbons", "FE_{HAM}")
    carbon = calc.edition.parameter("qc9.hydrocarbons_to_carbon", "FC_{HAM}")
    calc.emit("CO2", calc.apply(EQ_9_12, x.refinery_gas, factor, carbon))
    _finish_flare(calc, x, Period(x, x.refinery_gas if x.volume is None else x.volume))
    limit = calc.edition.parameter("qc9.flare_volume_accuracy")
    if x.accuracy is not None and x.accuracy > limit:
        calc.breach("measurement_inaccurate", INACCURATE.format(limit=limit * 100), "QC.9.4.5 (3)", x.at("accuracy"))


class LowHeatGas(Inputs):
    name = Words(Text("Gas", "Gaz"))
    volume = gas_volume_field(Text("Destroyed in the year", "Volume éliminé dans l’année"), "VG_i", "2e9")
    carbon_content = carbon_share_field("TC_i", "0.005")
    molecular_weight = gas_weight_field("MM_i")
    quarters_analysed = Number(
        Text("Quarters with an analysis", "Trimestres ayant une analyse"),
        whole=True,
        maximum=Decimal(4),
        expected="QC.9.3.5 (4)",
        needed=True,
    ).optional()
    quarters_operated = Number(
        Text("Quarters of operation", "Trimestres d’exploitation"),
        whole=True,
        positive=True,
        maximum=Decimal(4),
        default=Decimal(4),
    )
    heat_value = _heat_value_field(help=FOR_OTHER_GASES).optional()


class LowHeatGasList(Inputs):
    gases = Table(
        Text("Gases destroyed", "Gaz éliminés"),
        LowHeatGas,
        idle_if_zero=("volume",),
        help=Text("One row for each gas, with the year’s means.", "Une ligne par gaz, avec les moyennes de l’année."),
    )


class LowHeatGases(LikeFuel, LowHeatGasList, OwnFactors):
    pass


@QC9.method(
    "qc9.low_heat_gas",
    LowHeatGases,
    title=Text(
        "Low heat content gas burnt other than in a flare",
        "Gaz à bas pouvoir calorifique brûlés ailleurs qu’à la torche",
    ),
    summary=Text(
        "An incinerator or another antipollution device destroys gases, whose carbon is analysed each quarter.",
        "Un incinérateur ou un autre équipement antipollution détruit des gaz, dont le carbone est analysé chaque "
        "trimestre.",
    ),
    citation="QC.9.3.5 (4)",
    equations=(EQ_9_13, EQ_1_10, EQ_1_12, SHARE_REPLACED),
    tables=_QC1_TABLES,
    interpretations=(NO_FACTOR,),
)
def low_heat_gas(calc: Calculation, x: LowHeatGases) -> None:
    check_scale(calc, x)
    rows, unsampled = x.gases.active(), ZERO
    gases = [RowValues(row, row.volume, row.carbon_content, row.molecular_weight) for row in rows]
    for row, co2 in zip(rows, row_parts(calc, EQ_9_13, "i", gases, CVM), strict=True):
        report_consumption(calc, "QC.9.2 (13)", row.name, row.volume, "m³")
        if row.quarters_analysed is not None and row.quarters_analysed < row.quarters_operated:
            calc.warning("too_few_samples", NOT_QUARTERLY, "QC.9.3.5 (4)", row.at("quarters_analysed"))
            unsampled += co2 * (1 - row.quarters_analysed / row.quarters_operated)
    total = calc.apply(EQ_9_13, CVM, i=gases)
    calc.emit("CO2", total)
    check_share_replaced(calc, unsampled, total, x.at("gases"))
    _emit_other_gases(calc, x, [Period(row, row.volume, row.heat_value) for row in rows])
