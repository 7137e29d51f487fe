"""QC.17.3.1 (1) and (2): electricity generated outside Québec, and consumed or sold here."""

import re
from typing import Any

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    Protocol,
    RowValues,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.greenhouse.electricity import exempts_by_origin, origins
from apps.protocols.greenhouse.result import BIOMASS_CO2, IMPORTED_ELECTRICITY
from apps.protocols.methods.qc1.carbon_dioxide import required
from apps.protocols.methods.qc1.factors import co2_factor, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, fuel_unit, has_defaults
from apps.protocols.methods.qc1.fuels import named_fuel
from apps.protocols.methods.shared.process_months import OF_ROW

QC17 = Protocol("QC.17", Text("Imports and exports of electricity", "Importation et exportation d’électricité"))

IMPORTED = Text("CO₂ from the electricity acquired", "CO₂ attribuable à l’électricité acquise")
ACQUIRED = Text("Electricity acquired", "Électricité acquise")
OF_FACILITY = "QC.17.2 (1) c"

COUNTS_FOR_REPORTING = Interpretation(
    "6.1, QC.17",
    Text(
        "Imports count toward the reporting threshold. An edition that declares them on a line of their own tests "
        "that line apart.",
        "Les importations comptent pour le seuil de déclaration. L’édition qui les déclare sur une ligne distincte y "
        "applique le seuil séparément.",
    ),
)
EARLIER_DATA = Interpretation(
    "QC.17.2",
    Text(
        "The paragraph that allows an earlier year’s data refers to items of “QC.17.3.2”, which has none such. They "
        "are those of QC.17.2.",
        "L’alinéa qui permet les données d’une année antérieure renvoie à des éléments de « QC.17.3.2 », qui n’en a "
        "pas de tels. Ce sont ceux de QC.17.2.",
    ),
)
POWER_PLANT_ROWS = Interpretation(
    "QC.17.3.1 (2)",
    Text(
        "Each fuel takes the tables’ row for power plants, where they have one. The CO₂ of a biomass fuel is set "
        "apart, as for any other source.",
        "Chaque combustible prend la ligne des tableaux propre aux centrales électriques, s’il y en a une. Le CO₂ "
        "d’un biocombustible est compté à part, comme pour toute autre source.",
    ),
)
EQ_17_1 = Equation(
    "17-1",
    "QC.17.3.1 (1)",
    IMPORTED,
    "CO_2 = CO_{2,i} * MWh_imp / MWh_n",
    interpretations=(COUNTS_FOR_REPORTING,),
)
EQ_17_2 = Equation(
    "17-2",
    "QC.17.3.1 (2)",
    IMPORTED,
    "CO_2 = sum(j, Q_j * PCS_j * FE_j) * MWh_imp / MWh_n * 0.001",
    interpretations=(COUNTS_FOR_REPORTING, POWER_PLANT_ROWS),
)

MORE_THAN_GENERATED = Text(
    "This is more than the facility’s net generation, so more than all its emissions are attributed to it. Check "
    "both quantities.",
    "Cette quantité dépasse la production nette de l’installation : plus que la totalité de ses émissions lui est "
    "attribuée. Vérifiez les deux quantités.",
)
LOSSES_INCLUDED = Text(
    "The losses are part of the electricity acquired, and cannot exceed it.",
    "Les pertes font partie de l’électricité acquise et ne peuvent la dépasser.",
)
DATA_TOO_OLD = Text(
    "The facility’s data may precede the report year by at most {years} years. Lacking such data, use the default "
    "factor.",
    "Les données de l’installation ne peuvent précéder l’année de déclaration de plus de {years} ans. À défaut, "
    "utilisez le facteur par défaut.",
)
NOT_A_PAST_YEAR = Text(
    "Write a year in four digits, {year} at the latest.", "Écrivez une année en quatre chiffres, {year} au plus tard."
)
REGISTRIES = {
    "environment_canada": Text("Environment Canada", "Environnement Canada"),
    "usepa": Text("U.S. Environmental Protection Agency", "U.S. Environmental Protection Agency"),
    "climate_registry": Text("The Climate Registry", "The Climate Registry"),
}
IDENTIFIER = Text("Identification number", "Numéro d’identification")


def energy_field(label: Text, symbol: str = "", **options: Any) -> Number:
    return Number(label, symbol, "MWh", plausible=between("0", "6e7"), **options)


class Facility(Inputs):
    facility_name = Words(Text("Name of the facility", "Nom de l’installation"), expected=OF_FACILITY).optional()
    facility_address = Words(
        Text("Address of the facility", "Adresse de l’installation"), expected=OF_FACILITY
    ).optional()
    origin = Choice(
        Text("Its province, territory or partner", "Sa province, son territoire ou son entité partenaire"),
        origins,
        when=lambda scope: exempts_by_origin(scope.edition),
        needed=True,
    ).optional()


class Registered(Inputs):
    registry = Choice(
        Text("It reports its CO₂ to", "Elle déclare son CO₂ à"), REGISTRIES, expected=OF_FACILITY
    ).optional()
    facility_id = Words(IDENTIFIER, expected=OF_FACILITY).optional()
    facility_co2 = Number(
        Text("Facility’s CO₂ emissions in the year", "Émissions annuelles de CO₂ de l’installation"),
        "CO_{2,i}",
        "t",
        plausible=between("0", "3e7"),
        of="CO2",
    )


class Purchase(Inputs):
    net_generation = energy_field(
        Text("Facility’s net generation in the year", "Production annuelle nette de l’installation"),
        "MWh_n",
        positive=True,
    )
    electricity = energy_field(
        Text("Electricity acquired, with transmission losses", "Électricité acquise, pertes de transport comprises"),
        "MWh_{imp}",
        help=Text(
            "Losses are estimated from the facility’s busbar.",
            "Les pertes sont estimées à partir de la barre omnibus de l’installation.",
        ),
    )
    losses = energy_field(
        Text("Of which transmission losses", "Dont pertes de transport"), expected=OF_FACILITY
    ).optional()
    data_year = Words(
        Text("Year of the facility’s data, if earlier", "Année des données de l’installation, si antérieure"),
        needed=True,
        help=Text(
            "Where the report year’s are not available, use the most recent year’s.",
            "Si celles de l’année de déclaration ne sont pas disponibles, utilisez celles de l’année la plus récente.",
        ),
    ).optional()


class ReportedFacility(Facility, Registered, Purchase):
    pass


class PlantFuel(Inputs):
    fuel = FuelChoice(has_defaults)
    quantity = Number(Text("Quantity burnt in the year", "Quantité brûlée dans l’année"), "Q_j", fuel_unit)


class Unregistered(Inputs):
    facility_id = Words(IDENTIFIER, help=Text("If it has one.", "Si elle en a un.")).optional()
    fuels = Table(Text("Fuels that the facility burnt", "Combustibles brûlés par l’installation"), PlantFuel)


class FuelData(Facility, Unregistered, Purchase):
    pass


@QC17.method(
    "qc17.import_reported_facility",
    ReportedFacility,
    title=Text("Import from a facility that reports its CO₂", "Importation d’une installation qui déclare son CO₂"),
    summary=Text(
        "The facility reports to Environment Canada, the USEPA or The Climate Registry. Add one source for each "
        "facility.",
        "L’installation déclare à Environnement Canada, à l’USEPA ou à The Climate Registry. Ajoutez une source par "
        "installation.",
    ),
    citation=EQ_17_1.citation,
    equations=(EQ_17_1,),
    interpretations=(EARLIER_DATA,),
)
def from_reported_facility(calc: Calculation, x: ReportedFacility) -> None:
    co2 = calc.apply(EQ_17_1, x.facility_co2, x.electricity, x.net_generation, notes=_check_purchase(calc, x))
    calc.emit("CO2", co2)
    _book(calc, x.electricity, co2, OF_FACILITY)


@QC17.method(
    "qc17.import_fuel_data",
    FuelData,
    title=Text(
        "Import from a facility whose fuels are known", "Importation d’une installation aux combustibles connus"
    ),
    summary=Text(
        "The facility does not report its CO₂, but you know its fuels and its generation. Add one source for each "
        "facility.",
        "L’installation ne déclare pas son CO₂, mais vous connaissez ses combustibles et sa production. Ajoutez une "
        "source par installation.",
    ),
    citation=EQ_17_2.citation,
    equations=(EQ_17_2,),
    tables=("1-1", "1-2", "1-3", "1-4", "1-5", "1-6"),
    interpretations=(EARLIER_DATA,),
)
def from_fuel_data(calc: Calculation, x: FuelData) -> None:
    fossil: list[RowValues] = []
    biomass: list[RowValues] = []
    for row in x.fuels:
        fuel = named_fuel(calc.edition, row.fuel)
        heat_value = required(default_heat_value(calc.edition, fuel), fuel)
        factor = required(co2_factor(calc.edition, fuel, "power_plant"), fuel)
        (biomass if fuel.biomass else fossil).append(RowValues(row, row.quantity, PCS_j=heat_value, FE_j=factor))
        calc.report("QC.17.2 (1) d", heat_value, OF_ROW.format(label=heat_value.label, row=fuel.label))
    co2 = calc.apply(EQ_17_2, x.electricity, x.net_generation, j=fossil, notes=_check_purchase(calc, x))
    calc.emit("CO2", co2)
    if biomass:
        of_biomass = calc.apply(EQ_17_2, x.electricity, x.net_generation, j=biomass, label=BIOMASS_CO2)
        calc.emit_biomass_co2(of_biomass)
        co2 = Value(co2 + of_biomass, co2.symbol, co2.label, co2.unit)
    _book(calc, x.electricity, co2, "QC.17.2 (1) d")


def _check_purchase(calc: Calculation, x: Purchase) -> list[Interpretation]:
    """Gives the readings that the purchase relies on."""
    if x.electricity > x.net_generation:
        calc.warning("implausible_value", MORE_THAN_GENERATED, "QC.17.3.1", x.at("electricity"))
    if x.losses is not None and x.losses > x.electricity:
        calc.error("invalid_input", LOSSES_INCLUDED, OF_FACILITY, x.at("losses"))
    if x.data_year is None:
        return []
    years = calc.edition.parameter("qc17.oldest_data")
    if not re.fullmatch(r"[0-9]{4}", x.data_year) or int(x.data_year) > calc.year:
        calc.error("invalid_input", NOT_A_PAST_YEAR.format(year=calc.year), place=x.at("data_year"))
    elif calc.year - int(x.data_year) > years:
        calc.breach("data_too_old", DATA_TOO_OLD.format(years=years), "QC.17.2", x.at("data_year"))
    return [EARLIER_DATA]


def _book(calc: Calculation, electricity: Value, co2: Value, item: str) -> None:
    calc.result.category = IMPORTED_ELECTRICITY
    calc.report("QC.17.2 (1) a", electricity, ACQUIRED)
    calc.report(item, co2)
