"""QC.1.3.5 (3): the solid biomass burnt, worked back from the steam (equation 1-8)."""

from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Share,
    Text,
    Value,
    between,
    is_one_of,
)
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.bill_inputs import AboutTheRows, Dated, bills_table, meter_field
from apps.protocols.methods.qc1.bills import PRORATED, prorated, read_bills
from apps.protocols.methods.qc1.carbon_dioxide import (
    EQ_1_1,
    EQ_1_2,
    EQ_1_4,
    co2_by_carbon_content,
    co2_by_default_heat_value,
    co2_by_measured_heat_value,
    required,
)
from apps.protocols.methods.qc1.consumption import CONSUMED, DRY_FROM_ENERGY, DRY_TONNES, dry_if_by_default
from apps.protocols.methods.qc1.factors import default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel, carbon_content_field, heat_value_field
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.limits import UNDER_SECTION_6_6
from apps.protocols.methods.qc1.other_gases import EQ_1_10, EQ_1_12, OtherGases, OwnFactors
from apps.protocols.methods.qc1.periods import (
    EQ_1_16,
    EQ_1_18,
    FuelSampling,
    Period,
    annual_mean,
    record_periods,
    total_quantity,
)
from apps.protocols.methods.shared.sampling import SAMPLING_EQUATIONS

EQ_1_8 = Equation(
    "1-8",
    "QC.1.3.5 (3)",
    Text("Biomass fuel burnt", "Biocombustible brûlé"),
    "Biocombustible_i = (H_i * Vapeur_i - E_i) / (PCS * Eff)",
    interpretations=(
        Interpretation(
            "QC.1.3.5 (3)",
            Text("The efficiency enters as a fraction.", "Le rendement entre dans l’équation sous forme de fraction."),
        ),
    ),
)
MORE_THAN_STEAM = Text(
    "The other fuels supply more energy than the steam holds, which gives a negative amount of biomass.",
    "Les autres combustibles fournissent plus d’énergie que n’en contient la vapeur, d’où une quantité de biomasse "
    "négative.",
)


class SteamPeriod(Dated):
    steam = Number(Text("Steam produced", "Vapeur produite"), "Vapeur_i", "t", aliases=("steam", "vapeur"))
    enthalpy = Number(Text("Mean enthalpy", "Enthalpie moyenne"), "H_i", "GJ/t", plausible=between("1.5", "4"))
    other_energy = Number(Text("Energy from other fuels", "Apport des autres combustibles"), "E_i", "GJ")
    heat_value = heat_value_field(when=is_one_of("co2_equation", "1-2", "1-4"), plausible=None, needed=True).optional()
    carbon_content = carbon_content_field(when=is_one_of("co2_equation", "1-4"), needed=True).optional()
    meter = meter_field().optional()


class Boiler(Inputs):
    efficiency = Share(
        Text("Energy efficiency", "Rendement énergétique"), "Eff", positive=True, plausible=between("0.4", "0.95")
    )
    co2_equation = Choice(
        Text("CO₂ is then calculated from", "Le CO₂ est ensuite calculé selon"),
        {
            "1-1": Text("The default heat value (equation 1-1)", "Le pouvoir calorifique par défaut (équation 1-1)"),
            "1-2": Text("The measured heat value (equation 1-2)", "Le pouvoir calorifique mesuré (équation 1-2)"),
            "1-4": Text("The carbon content (equation 1-4)", "La teneur en carbone (équation 1-4)"),
        },
        default="1-1",
    )
    periods = bills_table(
        Text("Measurement periods", "Périodes de mesure"),
        SteamPeriod,
        idle_if_zero="steam",
        help=Text(
            "One row for each period. Leave an analysis blank where there is none.",
            "Une ligne par période. Laissez vide l’analyse d’une ligne qui n’en a pas.",
        ),
    )


class BiomassFromSteam(NamedFuel, Boiler, AboutTheRows, OwnFactors):
    fuel = FuelChoice(lambda _, fuel: fuel.biomass and fuel.state == "solid")


@QC1.method(
    "qc1.biomass_from_steam",
    BiomassFromSteam,
    title=Text("Biomass not weighed, from an energy balance", "Biomasse non pesée, selon un bilan énergétique"),
    summary=Text(
        "You do not weigh the solid biomass, but know the steam, its enthalpy and the energy from other fuels. "
        "Declare those fuels as sources of their own.",
        "Vous ne pesez pas le biocombustible solide, mais connaissez la vapeur, son enthalpie et l’apport des autres "
        "combustibles. Déclarez ceux-ci comme des sources distinctes.",
    ),
    citation="QC.1.3.5 (3)",
    equations=(
        EQ_1_8,
        EQ_1_1,
        EQ_1_2,
        EQ_1_4,
        EQ_1_10,
        EQ_1_12,
        EQ_1_16,
        EQ_1_18,
        DRY_TONNES,
        DRY_FROM_ENERGY,
        PRORATED,
        *SAMPLING_EQUATIONS,
    ),
    tables=("1-1", "1-3"),
    interpretations=(UNDER_SECTION_6_6,),
)
def biomass_from_steam(calc: Calculation, x: BiomassFromSteam) -> None:
    fuel = x.burnt()
    analyses = {"1-1": [], "1-2": ["heat_value"], "1-4": ["carbon_content"]}[x.co2_equation]
    periods, steam = _periods(calc, x, fuel, analyses)
    quantity = total_quantity(fuel, periods)
    account = record_periods(calc, fuel, periods)
    written = x.periods.total("steam")
    calc.report("QC.1.2 (5)", Value(steam * 1000, written.symbol, written.label, "kg"))

    if x.co2_equation == "1-1":
        co2 = co2_by_default_heat_value(calc, fuel, None, quantity)
    elif x.co2_equation == "1-2":
        co2 = co2_by_measured_heat_value(calc, fuel, None, periods)
    else:
        co2 = co2_by_carbon_content(calc, fuel, periods)
    calc.emit_biomass_co2(co2, account)
    annual_mean(calc, EQ_1_18, fuel, periods, "carbon_content")
    annual_mean(calc, EQ_1_16, fuel, periods, "heat_value")
    OtherGases(calc, fuel, None, account, x).by_period(periods)


def _periods(calc: Calculation, x: BiomassFromSteam, fuel: Fuel, analyses: list[str]) -> tuple[list[Period], Decimal]:
    """The periods with some steam, and the year's steam."""
    bills = read_bills(calc, x.periods, _steam_written, is_stored=False)
    running = [bill for bill in bills.of_year if bill.amount]
    rows = [bill.row for bill in running]
    steams = prorated(calc, running, [row.need("steam") for row in rows])
    energies = prorated(calc, running, [row.need("other_energy") for row in rows])
    sampling = FuelSampling(calc, fuel, bills, analyses)
    found = sampling.complete(rows)
    heat_values = found.get("heat_value") or [required(default_heat_value(calc.edition, fuel), fuel)] * len(rows)
    balances = [
        RowValues(row, H_i=row.need("enthalpy"), Vapeur_i=steam, E_i=energy, PCS=heat_value)
        for row, steam, energy, heat_value in zip(rows, steams, energies, heat_values, strict=True)
    ]
    amounts, periods = calc.apply_each(EQ_1_8, balances, x.efficiency, summed=True), []
    for index, (row, burnt, heat_value) in enumerate(zip(rows, amounts, heat_values, strict=True)):
        if burnt < 0:
            calc.error("negative_emissions", MORE_THAN_STEAM, "QC.1.3.5 (3)", row.at("other_energy"))
        quantity = Value(
            max(burnt, ZERO), "Combustible_i", CONSUMED, "t", interpretations=dry_if_by_default(fuel, heat_value)
        )
        periods.append(Period(row, quantity, **{name: values[index] for name, values in found.items()}))
    sampling.check_share(periods)
    return periods, sum(steams, ZERO)


def _steam_written(row: Inputs) -> Decimal:
    return Decimal(1) if row.scope["steam"] is None else Decimal(row.scope["steam"])
