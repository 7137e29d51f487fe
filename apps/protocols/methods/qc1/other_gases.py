"""The CH₄ and N₂O of a fuel: equations 1-10 to 1-15, with a site's own factors (QC.1.5.3)."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from apps.protocols.engine import (
    Calculation,
    Choice,
    Day,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Scope,
    Text,
    Value,
    between,
)
from apps.protocols.engine.results import FuelUse
from apps.protocols.greenhouse.gases import gas_name, gas_symbol
from apps.protocols.methods.qc1.doubtful_amounts import check_analyses
from apps.protocols.methods.qc1.factors import default_heat_value, gas_factor
from apps.protocols.methods.qc1.fuel_inputs import fuel_is
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.periods import Period, total_quantity

OWN_FACTORS = Text("The site’s own emission factors", "Facteurs d’émission propres au site")
EITHER_GAS = Text("CH₄ or N₂O emissions", "Émissions de CH₄ ou de N₂O")

FOLLOWS_CO2 = Interpretation(
    "QC.1.4.1",
    Text(
        "CH₄ and N₂O follow the method allowed for CO₂, even where QC.1.4.1 is narrower, since no heat value is "
        "measured then.",
        "Le CH₄ et le N₂O suivent la méthode permise pour le CO₂, même là où QC.1.4.1 est plus étroit, puisque aucun "
        "pouvoir calorifique n’est alors mesuré.",
    ),
)
TABLE_FOR_1_13 = Interpretation(
    "QC.1.4.2",
    Text(
        "Equation 1-13 asks for the supplier’s or the site’s own factor. None is given, so table 1-8 is used.",
        "L’équation 1-13 demande le facteur du fournisseur ou celui du site. Aucun n’étant fourni, le tableau 1-8 "
        "est utilisé.",
    ),
    doubtful=True,
)
COAL_BY_MASS = Interpretation(
    "QC.1.4.4",
    Text(
        "Table 1-8 is by mass, so for coal equation 1-15 takes the tonnes burnt in place of the heat input.",
        "Le tableau 1-8 étant massique, l’équation 1-15 prend, pour le charbon, les tonnes brûlées au lieu de "
        "l’apport énergétique.",
    ),
)
NO_FACTOR = Interpretation(
    "QC.1.7",
    Text(
        "“S. O.” in a table, or no row at all, means that there is no factor. The gas is shown as not calculated, "
        "never as zero.",
        "« S. O. » dans un tableau, ou l’absence de ligne, signifie qu’il n’y a pas de facteur. Le gaz est indiqué "
        "comme non calculé, jamais comme nul.",
    ),
)
EQ_1_10 = Equation("1-10", "QC.1.4.1", EITHER_GAS, "GES = Combustible * PCS * FE * 0.000001")
EQ_1_11 = Equation("1-11", "QC.1.4.1", EITHER_GAS, "GES = Combustible * FE_c * 0.000001")
EQ_1_12 = Equation("1-12", "QC.1.4.2", EITHER_GAS, "GES = sum(i, Combustible_i * PCS_i * FE * 0.000001)")
EQ_1_13 = Equation("1-13", "QC.1.4.2", EITHER_GAS, "GES = sum(i, Combustible_i * FE_c * 0.000001)")
EQ_1_14 = Equation("1-14", "QC.1.4.3", EITHER_GAS, "GES = Vapeur * C * FE * 0.000001")
EQ_1_15 = Equation("1-15", "QC.1.4.4", EITHER_GAS, "GES = E * FE * 0.000001")
OTHER_GAS_INTERPRETATIONS = (FOLLOWS_CO2, NO_FACTOR)

NOT_IN_TABLES = Text(
    "The tables have no {gas} factor for {fuel}, so that gas is not calculated.",
    "Les tableaux n’ont pas de facteur de {gas} pour « {fuel} » : ce gaz n’est pas calculé.",
)
NEEDS_HEAT_VALUE = Text(
    "{gas} is not calculated for {fuel}: it needs a heat value, and the tables have none. Give a measured one.",
    "Le {gas} n’est pas calculé pour « {fuel} » : il exige un pouvoir calorifique, que les tableaux n’ont pas. "
    "Donnez-en un mesuré.",
)
OUTDATED = Text(
    "The site’s factor dates from {day}. It must be established again {interval}.",
    "Le facteur du site date du {day}. Il doit être établi de nouveau {interval}.",
)

_is_coal = fuel_is(lambda fuel: fuel.is_coal)


def _factor_field(gas: str) -> Number:
    return Number(
        Text("{gas} emission factor", "Facteur d’émission de {gas}").format(gas=gas_name(gas)),
        "FE",
        lambda scope: "g/t" if _is_coal(scope) else "g/GJ",
        plausible=lambda scope: between("1", "10000") if _is_coal(scope) else between("0.01", "1000"),
        factor=True,
        of=gas,
        section=OWN_FACTORS,
    )


def _has_own(scope: Scope) -> bool:
    return scope["ch4_factor"] is not None or scope["n2o_factor"] is not None


class OwnFactors(Inputs):
    ch4_factor = _factor_field("CH4").optional()
    n2o_factor = _factor_field("N2O").optional()
    factors_from = Choice(
        Text("Where these factors come from", "Provenance de ces facteurs"),
        {
            "source_test": Text("Measurements at the source", "Mesures à la source"),
            "supplier": Text("The fuel’s supplier", "Le fournisseur du combustible"),
        },
        when=_is_coal,
        section=OWN_FACTORS,
    ).optional()
    factors_measured_on = Day(
        Text("Date of the measurements at the source", "Date des mesures à la source"),
        by_year_end=True,
        needed=lambda scope: _has_own(scope) and scope["factors_from"] != "supplier",
        section=OWN_FACTORS,
    ).optional()


def check_factor_age(calc: Calculation, x: Inputs, name: str, years: int, citation: str) -> None:
    day = getattr(x, name)
    if day is None:
        undated = Text(
            "Give the date on which the site’s factor was established.",
            "Saisissez la date à laquelle le facteur du site a été établi.",
        )
        calc.warning("detail_missing", undated, citation, x.at(name))
    elif day.year <= calc.year - years:
        interval = (
            Text("each year", "chaque année")
            if years == 1
            else Text("every {n} years", "tous les {n} ans").format(n=years)
        )
        calc.breach("factor_outdated", OUTDATED.format(day=day, interval=interval), citation, x.at(name))


class OtherGases(Struct, frozen=True):
    """Works out and emits CH₄ and N₂O for one fuel. Other protocols borrow it."""

    calc: Calculation
    fuel: Fuel
    use: str | None
    account: FuelUse | None = None
    own: OwnFactors | None = None

    def by_default_heat_value(self, quantity: Value) -> None:
        heat_value = default_heat_value(self.calc.edition, self.fuel)
        notes = [FOLLOWS_CO2] if self.fuel.in_table_1_2 else []
        for gas, factor in self._factors():
            if self.fuel.is_coal:
                self._emit(gas, EQ_1_11, Combustible=quantity, FE_c=factor)
            elif heat_value is None:
                self._skip(gas, NEEDS_HEAT_VALUE)
            else:
                self._emit(gas, EQ_1_10, notes, Combustible=quantity, PCS=heat_value, FE=factor)

    def by_period(self, periods: Sequence[Period]) -> None:
        """By measured heat values where there are some, else by the default."""
        measured = [(period, period.heat_value) for period in periods if period.heat_value is not None]
        if not measured:
            self.by_default_heat_value(total_quantity(self.fuel, periods))
            return
        for gas, factor in self._factors():
            if self.fuel.is_coal:
                rows = [RowValues(period.row, Combustible_i=period.quantity) for period in periods]
                self._emit(gas, EQ_1_13, [TABLE_FOR_1_13] if self._own(gas) is None else [], rows, FE_c=factor)
            else:
                rows = [RowValues(period.row, Combustible_i=period.quantity, PCS_i=heat) for period, heat in measured]
                self._emit(gas, EQ_1_12, (), rows, FE=factor)

    def by_steam(self, steam: Value, ratio: Value) -> None:
        for gas, factor in self._factors():
            self._emit(gas, EQ_1_14, Vapeur=steam, C=ratio, FE=factor)

    def by_heat_input(self, amount: Value) -> None:
        """`amount` is in GJ, or in tonnes for coal."""
        for gas, factor in self._factors():
            notes = [COAL_BY_MASS] if self.fuel.is_coal else []
            self._emit(gas, EQ_1_15, notes, E=amount, FE=factor)

    def _own(self, gas: str) -> Value | None:
        factor = getattr(self.own, f"{gas.lower()}_factor") if self.own else None
        return factor.called("FE_c") if factor is not None and self.fuel.is_coal else factor

    def _factors(self) -> Iterator[tuple[str, Value]]:
        if self.own and _has_own(self.own.scope) and self.own.factors_from != "supplier":
            check_factor_age(self.calc, self.own, "factors_measured_on", 1, "QC.1.5.3 (2)")
        for gas in ("CH4", "N2O"):
            own = self._own(gas)
            # A dated test may well have detected none.
            if self.own and own is not None and (own or not self.own.factors_measured_on):
                check_analyses(self.calc, [self.own], f"{gas.lower()}_factor", [own])
            factor = gas_factor(self.calc.edition, self.fuel, self.use, gas) if own is None else own
            if factor is None:
                self._skip(gas, NOT_IN_TABLES)
            else:
                yield gas, factor

    def _skip(self, gas: str, why: Text) -> None:
        self.calc.not_calculated(gas)
        self.calc.warning("gas_not_calculated", why.format(gas=gas_name(gas), fuel=self.fuel.label), "QC.1.4")

    def _emit(
        self,
        gas: str,
        equation: Equation,
        notes: Sequence[Interpretation] = (),
        rows: Sequence[RowValues] = (),
        /,
        **values: Value,
    ) -> None:
        label = Text("{gas} emissions: {fuel}", "Émissions de {gas} : {fuel}").format(
            gas=gas_name(gas), fuel=self.fuel.label
        )
        terms = [value.called(symbol) for symbol, value in values.items()]
        tonnes = self.calc.apply(equation, *terms, i=rows, label=label, symbol=gas_symbol(gas), notes=notes)
        self.calc.emit(gas, tonnes, self.account)
