"""Section 21: CO₂ by continuous monitoring, its biomass fraction, and a unit's share of a common stack."""

from apps.protocols.coal import interpretations
from apps.protocols.coal.methods import COAL_UNITS, fuels, hours
from apps.protocols.coal.methods.monitoring_inputs import F_FACTOR_ROWS, Monitoring, StackFuel
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import Calculation, Equation, RowValues, Text, Value
from apps.protocols.engine.results import FuelUse, Item
from apps.protocols.values import bare

BIOMASS_FRACTION = Text("Fraction of the CO₂ that comes from biomass", "Fraction du CO₂ provenant de la biomasse")
FOSSIL_VOLUME = Equation(
    "",
    "21 (2) (b)",
    Text("Volume of CO₂ from fossil fuels", "Volume de CO₂ des combustibles fossiles"),
    "V_cf = sum(i, Q_i * F_{c,i} * HHV_{d,i})",
    "m³",
)
BIOMASS_VOLUME = Equation(
    "",
    "21 (2) (c)",
    Text("Volume of CO₂ from biomass", "Volume de CO₂ de la biomasse"),
    "V_bio = max(V_T - V_cf, 0)",
    "m³",
    (interpretations.NO_NEGATIVE_BIOMASS,),
)
FRACTION = Equation("", "21 (2) (d) (i)", BIOMASS_FRACTION, "Bio_fr = if(V_T = 0, 0, V_bio / V_T)", "")
OWN_HEAT = Equation(
    "", "21 (4)", Text("Heat input of the unit", "Apport de chaleur du groupe"), "H_g = sum(j, Q_j * HHV_j)", "GJ"
)
ALL_HEAT = Equation(
    "",
    "21 (4)",
    Text("Heat input of all the stack’s units", "Apport de chaleur de tous les groupes de la cheminée"),
    "H = sum(ij, Q_j * HHV_j)",
    "GJ",
)
SHARE = Equation(
    "",
    "21 (4)",
    Text("CO₂ attributed to the unit", "CO₂ attribué au groupe"),
    "E_g = (H_g * E) / H",
    interpretations=(interpretations.COMMON_STACK,),
)

SHARED_WITH = Text("Units that share the stack", "Groupes qui partagent la cheminée")
ONE_SIDED = Text(
    "Give the fuels of this unit and of each other unit that shares the stack.",
    "Donnez les combustibles de ce groupe et de chaque autre groupe qui partage la cheminée.",
)
MORE_FOSSIL = Text(
    "The fossil fuels account for more CO₂ than was measured, so none is attributed to biomass. Check the quantities "
    "and flows.",
    "Les combustibles fossiles représentent plus de CO₂ qu’il n’en a été mesuré; rien n’est donc attribué à la "
    "biomasse. Vérifiez les quantités et les débits.",
)
BOTH_NEEDED = Text(
    "This method needs the fossil fuels and the biomass that were burnt.",
    "Cette méthode exige les combustibles fossiles et la biomasse qui ont été brûlés.",
)


@COAL_UNITS.method(
    "coal.monitoring",
    Monitoring,
    title=Text("Stack with continuous monitoring", "Cheminée avec mesure en continu"),
    summary=Text(
        "The hourly CO₂ that the system gives under the Reference Method. Attach the auditor’s signed report to this "
        "source.",
        "Le CO₂ horaire que donne le système selon la Méthode de référence. Joignez à cette source le rapport signé "
        "du vérificateur.",
    ),
    citation="21",
    equations=(hours.MEASURED, hours.VOLUME, FOSSIL_VOLUME, BIOMASS_VOLUME, FRACTION, OWN_HEAT, ALL_HEAT, SHARE),
    tables=("21-3",),
    monitored=True,
)
def monitoring(calc: Calculation, x: Monitoring) -> None:
    calc.result.category = "stack"
    co2, screened, marks = hours.measure(calc, x)
    if x.biomass_by_volume and co2:
        _biomass_fraction(calc, x, fuels.at_standard(calc, hours.total_volume(calc, x, screened, marks), x.temperature))
    calc.emit("CO2", _own_share(calc, x, co2) if x.common_stack else co2)
    for row in x.fuels:
        if not row.other_unit:
            calc.result.fuels.append(
                FuelUse(fuel=row.key(), label=row.label(), quantity=bare(row.quantity), unit=row.quantity.unit)
            )


def _biomass_fraction(calc: Calculation, x: Monitoring, total: Value) -> None:
    fossil_fuels = []
    for row in x.fuels:
        if not fuels.is_biomass(row.scope):
            factor = row.f_factor or calc.edition.factor("21-3", F_FACTOR_ROWS[row.fuel], "f_factor", "F_{c,i}")
            heat = row.default("heat_value", "HHV_{d,i}")
            fossil_fuels.append(RowValues(row, row.quantity, factor, heat))
    if len(fossil_fuels) in (0, len(x.fuels)):
        calc.error("invalid_input", BOTH_NEEDED, "21 (2)", x.at("fuels"))
    fossil = calc.apply(FOSSIL_VOLUME, i=fossil_fuels)
    if fossil > total:
        calc.warning("implausible_value", MORE_FOSSIL, "21 (2) (c)", x.at("fuels"))
    biomass = calc.apply(BIOMASS_VOLUME, total, fossil)
    calc.report("21 (2) (d) (i)", calc.apply(FRACTION, biomass, total))


def _own_share(calc: Calculation, x: Monitoring, co2: Value) -> Value:
    others = list(dict.fromkeys(row.other_unit for row in x.fuels if row.other_unit))
    own = [_burnt(row) for row in x.fuels if not row.other_unit]
    if not (own and others):
        calc.error("invalid_input", ONE_SIDED, "21 (4)", x.at("fuels"))
    calc.result.reported.append(Item(SHARED_WITH, Text.join(others), "", schedule_4("2 (e)")))
    heat, whole = calc.apply(OWN_HEAT, j=own), calc.apply(ALL_HEAT, ij=[_burnt(row) for row in x.fuels])
    return calc.apply(SHARE, heat, whole, co2)


def _burnt(row: StackFuel) -> RowValues:
    heat = row.heat_value or row.default("heat_value", "HHV")
    name = Text.join(filter(None, [row.other_unit, row.label()]))
    return RowValues(name, Q_j=row.quantity, HHV_j=heat)
