"""A fuel followed period by period: its quantities and analyses, made complete (QC.1.5.1, QC.1.5.4 to QC.1.6)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from msgspec import Struct

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Place,
    Rows,
    RowValues,
    Text,
    Value,
)
from apps.protocols.engine.results import FuelUse
from apps.protocols.methods.qc1.bill_days import Bill
from apps.protocols.methods.qc1.bills import PRORATED, Bills, prorated, read_bills
from apps.protocols.methods.qc1.consumption import CONSUMED, by_stocks, in_fuel_unit, net_amounts, record_fuel
from apps.protocols.methods.qc1.doubtful_amounts import check_amounts, check_analyses
from apps.protocols.methods.qc1.emergency import is_for_emergencies
from apps.protocols.methods.qc1.factors import default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import with_values
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.gas_volumes import HEAT_VALUE_AT_20, heat_values_at_20, volumes_at_20
from apps.protocols.methods.qc1.heat_values import FROM_THE_BILL, with_heat_values
from apps.protocols.methods.qc1.liquid_carbon import carbon_by_volume
from apps.protocols.methods.qc1.period_inputs import by_lower_heat_value
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.sampling import EACH_DELIVERY, SAMPLING_EQUATIONS, Sampling, check_share_sampled

EQ_1_16 = Equation(
    "1-16",
    "QC.1.5.4",
    Text("Annual mean higher heat value", "Pouvoir calorifique supérieur moyen annuel"),
    "PCS_a = sum(i, PCS_i * Combustible_i) / sum(i, Combustible_i)",
)
EQ_1_17 = Equation(
    "1-17",
    "QC.1.5.4",
    Text("Higher heat value from the lower", "Pouvoir calorifique supérieur selon l’inférieur"),
    "PCS = PCI * FC",
    "MJ/m³",
)
EQ_1_18 = Equation(
    "1-18",
    "QC.1.5.5",
    Text("Annual mean carbon content", "Teneur en carbone moyenne annuelle"),
    "TC_a = sum(i, TC_i * Combustible_i) / sum(i, Combustible_i)",
)
BILL_EQUATIONS = (PRORATED, FROM_THE_BILL, HEAT_VALUE_AT_20)
PERIOD_EQUATIONS = (EQ_1_16, EQ_1_17, *BILL_EQUATIONS, *SAMPLING_EQUATIONS)

ENERGY_ALONE = Interpretation(
    "QC.1.5.2 (2)",
    Text(
        "For natural gas and the fuels of table 1-2, energy as billed is enough: it is the product of the quantity and "
        "the heat value, which is all that the equations take. The default heat value gives the quantity to report.",
        "Pour le gaz naturel et les combustibles du tableau 1-2, l’énergie facturée suffit : c’est le produit de la "
        "quantité et du pouvoir calorifique, seul terme que prennent les équations. Le pouvoir calorifique par défaut "
        "donne la quantité à déclarer.",
    ),
)
FEWER_THAN_DELIVERIES = Text(
    "Coal is sampled at each delivery. Deliveries: {deliveries}. Analyses: {analyses}.",
    "Le charbon est échantillonné à chaque livraison. Livraisons : {deliveries}. Analyses : {analyses}.",
)

NEGATIVE_YEAR = Text(
    "The credits exceed the bills, which gives a consumption of {amount} {unit}.",
    "Les crédits dépassent les factures, d’où une consommation de {amount} {unit}.",
)


class Period(Struct):
    row: Inputs
    quantity: Value
    heat_value: Value | None = None
    carbon_content: Value | None = None
    molecular_weight: Value | None = None


def sampling_rule(fuel: Fuel, by_carbon: bool, continuous: bool) -> tuple[str, str]:
    """How often the fuel is sampled, and the paragraph that says so."""
    rules = [
        (fuel.is_coal, EACH_DELIVERY, "QC.1.5.1 (5)"),
        (continuous and (fuel.key == "natural_gas" or fuel.biomass), "weekly", "QC.1.5.5 (3) a"),
        (continuous, "daily", "QC.1.5.5 (3) b"),
        (by_carbon and fuel.state == "solid" and (fuel.biomass or fuel.waste_derived), "annual", "QC.1.5.1 (1)"),
        (fuel.key == "natural_gas", "semiannual", "QC.1.5.1 (2)"),
        (fuel.state != "solid" and not fuel.key.startswith("petroleum_coke"), "quarterly", "QC.1.5.1 (3)"),
        (True, "monthly", "QC.1.5.1 (4)"),
    ]
    return next((frequency, citation) for holds, frequency, citation in rules if holds)


class FuelSampling:
    """The analyses of a fuel's table. `required` names those that give the CO₂."""

    def __init__(self, calc: Calculation, fuel: Fuel, bills: Bills, required: Sequence[str]) -> None:
        self.calc, self.fuel, self.table, self.required = calc, fuel, bills.table, required
        scope = self.table.scope
        self.frequency, citation = sampling_rule(fuel, "carbon_content" in required, bool(scope["continuous_analysis"]))
        self.citation = "" if is_for_emergencies(scope) else citation
        # A solid's monthly sample is taken as it is burnt, whenever it was delivered (QC.1.5.1 (4) a).
        self.sampling = Sampling(calc, bills.sampling_days(calc, sampled_as_delivered=self.frequency != "monthly"))
        rows = with_heat_values(calc, [*map(_analysed, bills.of_year)], [*map(_analysed, bills.others)])
        rows = carbon_by_volume(calc, fuel, rows, len(bills.of_year))
        self.stream, self.of_year = {row.place: row for row in rows}, rows[: len(bills.of_year)]

    def has(self, name: str) -> bool:
        """Whether a row of the year has this analysis."""
        return any(row.scope.values.get(self._column(name)) for row in self.of_year)

    def has_each_interval(self, rows: Sequence[Inputs], name: str) -> bool:
        return bool(rows) and not self.sampling.lacking(rows, self.stream.values(), name, self.frequency)

    def complete(self, rows: Sequence[Inputs]) -> dict[str, list[Value]]:
        """Each analysis for each row. A heat value that the method can do without is taken if any row has one."""
        rows = [self.stream[row.place] for row in rows]
        wanted = {*self.required, *(["heat_value"] if self.has("heat_value") else [])}
        found = {name: self._complete(rows, self._column(name), name in self.required) for name in sorted(wanted)}
        if found.get("heat_value"):
            if by_lower_heat_value(self.table.scope):
                found["heat_value"] = self._higher_from_lower(rows, found["heat_value"])
            found["heat_value"] = heat_values_at_20(self.calc, rows, found["heat_value"])
        for name in self.required:
            check_analyses(self.calc, rows, name, found[name])
        return found

    def check_share(self, periods: Sequence[Period]) -> None:
        """QC.1.5.6. Coal's deliveries are taken to be alike, since the rows do not say how large each was."""
        burning = [period for period in periods if period.quantity > 0]
        if not (self.required and self.citation and burning):
            return
        column = self._column(self.required[0])
        place = Place(self.table.table).of(self.table.table.row.fields()[column])
        total = total_quantity(self.fuel, burning)
        sampled = self.sampling.sampled_part([(period.row, period.quantity) for period in burning])
        analyses = sum(self.stream[period.row.place].scope[column] is not None for period in burning)
        if (deliveries := self.table.scope["deliveries"] or ZERO) > analyses:
            message = FEWER_THAN_DELIVERIES.format(deliveries=deliveries, analyses=analyses)
            self.calc.warning("too_few_samples", message, self.citation, place)
            if deliveries > len(burning):
                sampled = min(sampled, total * analyses / deliveries)
        check_share_sampled(self.calc, sampled, total, place)

    def _column(self, name: str) -> str:
        return "lower_heat_value" if name == "heat_value" and by_lower_heat_value(self.table.scope) else name

    def _complete(self, rows: Sequence[Inputs], column: str, is_required: bool) -> list[Value]:
        citation = self.citation if is_required else ""
        return self.sampling.complete(rows, self.stream.values(), column, self.frequency, citation)

    def _higher_from_lower(self, rows: Sequence[Inputs], lower: list[Value]) -> list[Value]:
        if self.fuel.key == "natural_gas":
            ratios = [self.calc.edition.parameter("qc1.gas_lower_to_higher", "FC")] * len(rows)
        else:
            ratios = self._complete(rows, "conversion_factor", is_required=False)
        given = [RowValues(row, PCI=value, FC=ratio) for row, value, ratio in zip(rows, lower, ratios, strict=True)]
        label = Text("Higher heat value", "Pouvoir calorifique supérieur")
        converted = Text(
            "Periods whose lower heat value is converted", "Périodes dont le pouvoir calorifique inférieur est converti"
        )
        higher = self.calc.apply_each(EQ_1_17, given, label=converted, each=label)
        return [Value(value * THOUSANDTH, "PCS_i", label, "GJ/m³") for value in higher]


def _analysed(bill: Bill) -> Inputs:
    """A zero typed in every cell of a stoppage is no analysis."""
    is_filler = not bill.amount and bill.row.scope.values.get("carbon_content") == 0
    return with_values(bill.row, carbon_content=None) if is_filler else bill.row


def read_periods(calc: Calculation, fuel: Fuel, table: Rows[Any], analyses: Sequence[str]) -> list[Period]:
    """The periods with some fuel, each with every value of `analyses`, the first of which gives the CO₂."""
    bills, rows, amounts = _burnt(calc, fuel, table)
    sampling, default = FuelSampling(calc, fuel, bills, analyses), default_heat_value(calc.edition, fuel)
    if analyses == ["heat_value"] and default and _needs_no_heat_value(fuel, table, amounts, sampling):
        default.interpretations += (ENERGY_ALONE,) * (not is_for_emergencies(table.scope))
        sampling.required, found = [], {"heat_value": [default] * len(rows)}
    else:
        found = sampling.complete(rows)
    heat_values: Sequence[Value | None] = found.get("heat_value") or [default] * len(rows)
    quantities = in_fuel_unit(calc, fuel, rows, amounts, heat_values, default_density="carbon_content" not in analyses)
    periods = [Period(row, quantities[i], **{name: found[name][i] for name in found}) for i, row in enumerate(rows)]
    sampling.check_share(periods)
    _check_total(calc, fuel, table, periods)
    return periods


def read_quantities(calc: Calculation, fuel: Fuel, table: Rows[Any]) -> tuple[list[Period], bool]:
    """The periods for default factors, and whether they give a heat value as often as QC.1.5.1 requires."""
    bills, rows, amounts = _burnt(calc, fuel, table)
    has_heat_values = FuelSampling(calc, fuel, bills, []).has_each_interval(rows, "heat_value")
    quantities = in_fuel_unit(calc, fuel, rows, amounts, [default_heat_value(calc.edition, fuel)] * len(rows))
    periods = [Period(row, quantity) for row, quantity in zip(rows, quantities, strict=True)]
    _check_total(calc, fuel, table, periods)
    return periods, has_heat_values


def _burnt(calc: Calculation, fuel: Fuel, table: Rows[Any]) -> tuple[Bills, list[Inputs], list[Value]]:
    """The rows with some fuel, and the year's part of each, in the unit in which it was metered."""
    bills = read_bills(calc, table, _amount_written, is_stored=fuel.state != "gas")
    metered = [bill for bill in bills.of_year if bill.amount or by_stocks(table.scope)]
    net = net_amounts(calc, [bill.row for bill in metered])
    burning = [bill for bill, amount in zip(metered, net, strict=True) if amount]
    rows = [bill.row for bill in burning]
    amounts = [amount for amount in net if amount]
    check_amounts(calc, table, burning, amounts)
    return bills, rows, volumes_at_20(calc, rows, prorated(calc, burning, amounts))


def _amount_written(row: Inputs) -> Decimal:
    values = row.scope.values
    if by_stocks(row.scope):
        return sum((values[name] or ZERO for name in ("purchases", "opening_stock")), ZERO)
    if values["quantity"] is None and values["energy"] is None:
        # It could not be read, in a row of another year. That is an error if the row proves to have days in this one.
        return Decimal(1)
    return Decimal(values["quantity"] or values["energy"] or ZERO)


def _needs_no_heat_value(fuel: Fuel, table: Rows[Any], amounts: Sequence[Value], sampling: FuelSampling) -> bool:
    is_energy_alone = (fuel.key == "natural_gas" or fuel.in_table_1_2) and all(each.unit == "GJ" for each in amounts)
    return not sampling.has("heat_value") and (is_energy_alone or is_for_emergencies(table.scope))


def _check_total(calc: Calculation, fuel: Fuel, table: Rows[Any], periods: Sequence[Period]) -> None:
    total = total_quantity(fuel, periods)
    if total < 0:
        message = NEGATIVE_YEAR.format(amount=total, unit=fuel.unit)
        calc.error("negative_consumption", message, "QC.1.5.2", Place(table.table))
    estimated = total_quantity(fuel, [period for period in periods if period.row.scope.values.get("estimate")])
    if estimated > 0 and total > 0:
        calc.result.substituted_share = max(calc.result.substituted_share, min(estimated / total, Decimal(1)))


def total_quantity(fuel: Fuel, periods: Sequence[Period]) -> Value:
    return Value(sum((period.quantity for period in periods), ZERO), "Combustible", CONSUMED, fuel.unit)


def record_periods(calc: Calculation, fuel: Fuel, periods: Sequence[Period]) -> FuelUse:
    return record_fuel(calc, fuel, total_quantity(fuel, periods), [period.quantity for period in periods])


def annual_mean(
    calc: Calculation, equation: Equation, fuel: Fuel, periods: Sequence[Period], name: str
) -> Value | None:
    """Equations 1-16 and 1-18: weighted by quantity."""
    total = total_quantity(fuel, periods)
    values: list[Value] = [getattr(period, name) for period in periods]
    if not total or values[0] is None:
        return None
    symbol = "PCS_i" if equation is EQ_1_16 else "TC_i"
    rows = [RowValues(p.row, v.called(symbol), Combustible_i=p.quantity) for v, p in zip(values, periods, strict=True)]
    mean = calc.apply(equation, i=rows, unit=values[0].unit)
    calc.report("QC.1.2 (4)" if equation is EQ_1_16 else "QC.1.2 (3)", mean)
    return mean
