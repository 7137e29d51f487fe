"""QC.29.3.7 and QC.29.3.8: leaks found by a survey, and those of components that are only counted."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Day,
    Equation,
    Flag,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Scope,
    Table,
    Text,
    Value,
    Words,
    is_one_of,
    rows_of,
)
from apps.protocols.methods.qc29 import QC29
from apps.protocols.methods.qc29.controllers import KINDS
from apps.protocols.methods.qc29.gas import (
    BY_PUBLISHED_FACTOR,
    BY_SECTION_6,
    EITHER_GAS,
    FROM_VOLUME,
    ORDER_OF_2015,
    SECTION_6,
    VOLUME_EMITTED,
    ch4_field,
    co2_field,
    count_field,
    emit_gas,
    emit_volume,
    hours_field,
)
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.intervals import more_months_apart
from apps.protocols.methods.shared.process_months import OF_ROW

SEGMENTS = {
    "transmission": Text(
        "Compression for onshore transmission, and transmission pipelines",
        "Compression pour le transport terrestre et pipelines de transport",
    ),
    "underground_storage": Text("Underground storage", "Stockage souterrain"),
    "distribution": Text("Distribution", "Distribution"),
    "lng": Text("LNG storage, import and export", "Stockage, importation et exportation de GNL"),
}
LEAK_TABLES = {"transmission": "29-1", "underground_storage": "29-2", "distribution": "29-5"}
SURVEY_RULE = "QC.29.4 (2)"
# The tables also list these, which have methods of their own.
_VENTING = {*KINDS, "diaphragm_pump", "piston_pump"}

BY_MASS = Interpretation(
    "QC.29.6",
    Text(
        "A factor in tonnes of natural gas an hour is multiplied by the concentration as it stands, with no density.",
        "Un facteur en tonnes de gaz naturel par heure est multiplié par la concentration telle quelle, sans densité.",
    ),
)
NO_LENGTH = Interpretation(
    "QC.29.6",
    Text(
        "Table 29-5 gives the factors of pipes in m³ an hour, with no unit of length. They are multiplied by the "
        "number entered: check its unit against QC.29.3.8.",
        "Le tableau 29-5 donne les facteurs des conduites en m³ par heure, sans unité de longueur. Ils sont "
        "multipliés par le nombre saisi : vérifiez son unité à QC.29.3.8.",
    ),
    doubtful=True,
)
MASS_EMITTED = Equation("", SECTION_6, BY_PUBLISHED_FACTOR, "M = sum(j, N_j * FE_j * t_j)", "t", (BY_SECTION_6,))
FROM_MASS = Equation("", SECTION_6, EITHER_GAS, "GES_i = M * C_i", interpretations=(BY_MASS,))

OR_DEFAULT = Text(
    "Left blank, it takes the activity’s default.", "Laissée vide, elle prend la valeur par défaut de l’activité."
)
LEAKS_FOUND = Text("Leaks detected", "Fuites détectées")
COMPONENTS = Text("Components counted", "Composantes dénombrées")
NO_FACTOR = Text(
    "The table gives this component a factor only in the other case, with or without a survey.",
    "Le tableau ne donne un facteur à cette composante que dans l’autre cas, avec ou sans campagne de détection.",
)
SURVEY_OVERDUE = Text(
    "More than {months} months passed after the survey of {day} without another.",
    "Plus de {months} mois se sont écoulés après la campagne du {day} sans qu’il y en ait une autre.",
)
NO_SURVEY_DATE = Text(
    "Give the date of the last survey: at most {months} months may pass between two.",
    "Saisissez la date de la dernière campagne : au plus {months} mois peuvent s’écouler entre deux.",
)
OUT_OF_ORDER = Text("It must come before the last survey.", "Elle doit précéder la dernière campagne.")
OVER_THE_WHOLE = Text("CH₄ and CO₂ add up to more than the whole.", "Le CH₄ et le CO₂ dépassent ensemble le tout.")

_is_lng = is_one_of("segment", "lng")


def _components(scope: Scope) -> Mapping[str, Text]:
    rows = rows_of(LEAK_TABLES.get(scope["segment"], ""))(scope)
    return {key: label for key, label in rows.items() if key not in _VENTING}


def _default_concentration(gas: str) -> Callable[[Scope], str | None]:
    return lambda scope: f"qc29.{scope['segment']}_{gas}" if scope["segment"] else None


class Component(Inputs):
    component = Choice(Text("Component", "Composante"), _components, when=lambda scope: not _is_lng(scope))
    name = Words(Text("Name of the component", "Nom de la composante"), when=_is_lng)
    surveyed = Flag(Text("Found leaking by a survey", "Fuites détectées par une campagne"))
    count = count_field()
    hours = hours_field("t_j")
    factor = Number(
        Text("Natural gas emitted by each one", "Gaz naturel émis par unité"),
        "FE_j",
        "m³/h",
        factor=True,
        gas_temperature=REFERENCE_CELSIUS,
        when=_is_lng,
    )
    factor_source = Words(Text("Source of the factor", "Provenance du facteur"), when=_is_lng)


class Leaks(Inputs):
    segment = Choice(Text("Activity", "Activité"), SEGMENTS)
    ch4 = ch4_field("C_i", default=_default_concentration("ch4"), help=OR_DEFAULT)
    co2 = co2_field("C_i", default=_default_concentration("co2"), help=OR_DEFAULT)
    surveyed_on = Day(Text("Last leak survey", "Dernière campagne de détection"), needed=True).optional()
    previous_survey_on = Day(Text("The survey before it", "Campagne précédente"), needed=True).optional()
    components = Table(
        Text("Components", "Composantes"),
        Component,
        help=Text(
            "After a survey, give the number of leaks found and the hours that they leaked. Otherwise give the "
            "number of components and their hours in service. A below-grade station is one component.",
            "Après une campagne, donnez le nombre de fuites détectées et leur durée. Sinon, donnez le nombre de "
            "composantes et leurs heures de service. Une station souterraine est une seule composante.",
        ),
    )


@QC29.method(
    "qc29.leaks",
    Leaks,
    title=Text("Leaks from natural gas components", "Fuites des composantes de gaz naturel"),
    summary=Text(
        "Valves, connectors, meters, stations and pipes. It is a section 6 calculation, with the factors and default "
        "concentrations of the 2015 order.",
        "Vannes, raccords, compteurs, stations et conduites. C’est un calcul selon l’article 6, avec les facteurs et "
        "les concentrations par défaut de l’arrêté de 2015.",
    ),
    citation="QC.29.3.7, QC.29.3.8",
    equations=(MASS_EMITTED, FROM_MASS, VOLUME_EMITTED, FROM_VOLUME),
    tables=tuple(LEAK_TABLES.values()),
    interpretations=(NO_LENGTH,),
    requires_rule=ORDER_OF_2015,
)
def leaks(calc: Calculation, x: Leaks) -> None:
    check_scale(calc, x)
    # The defaults for distribution themselves add up to more than the whole.
    if x.ch4.origin is None and x.co2.origin is None and x.ch4 + x.co2 > 1:
        calc.error("invalid_input", OVER_THE_WHOLE, place=x.at("ch4"))
    by_mass: list[RowValues] = []
    by_volume: list[RowValues] = []
    for row in x.components:
        if (factor := _factor(calc, x.segment, row)) is not None:
            (by_mass if factor.unit == "t/h" else by_volume).append(RowValues(row, row.count, factor, row.hours))
    if by_mass:
        mass = calc.apply(MASS_EMITTED, j=by_mass)
        for gas, concentration in (("CH4", x.ch4), ("CO2", x.co2)):
            emit_gas(calc, FROM_MASS, gas, mass, concentration)
    if by_volume:
        emit_volume(calc, calc.apply(VOLUME_EMITTED, j=by_volume), x.ch4, x.co2)
    _report_counts(calc, x)
    _check_surveys(calc, x)


def _factor(calc: Calculation, segment: str, row: Component) -> Value | None:
    if segment not in LEAK_TABLES:
        own = row.factor
        own.origin = Text.of(row.factor_source)
        return own
    factor = calc.edition.find(
        LEAK_TABLES[segment], row.component, "surveyed" if row.surveyed else "unsurveyed", "FE_j"
    )
    if factor is None:
        calc.error("invalid_input", NO_FACTOR, "QC.29.6", row.at("surveyed"))
    elif "_pipe_" in row.component:
        factor.interpretations += (NO_LENGTH,)
    return factor


def _report_counts(calc: Calculation, x: Leaks) -> None:
    counts: dict[tuple[bool, Text], Decimal] = {}
    for row in x.components:
        key = row.surveyed, row.row_name()
        counts[key] = counts.get(key, ZERO) + row.count
    for (surveyed, name), count in counts.items():
        label, item = (LEAKS_FOUND, "QC.29.2 (9) g") if surveyed else (COMPONENTS, "QC.29.2 (9) g.1")
        calc.report(item, Value(count, "N_j", OF_ROW.format(label=label, row=name)))


def _check_surveys(calc: Calculation, x: Leaks) -> None:
    months, year_end = calc.edition.parameter("qc29.survey_interval"), date(calc.year, 12, 31)
    last, previous = x.surveyed_on, x.previous_survey_on
    if last is None:
        if previous or any(row.surveyed for row in x.components):
            calc.warning("detail_missing", NO_SURVEY_DATE.format(months=months), SURVEY_RULE, x.at("surveyed_on"))
    elif previous and previous >= last:
        calc.error("invalid_input", OUT_OF_ORDER, place=x.at("previous_survey_on"))
    else:
        # A gap that closed before the report year was that year's to declare.
        gaps = [(last, year_end), *([(previous, min(last, year_end))] if previous and last.year >= calc.year else [])]
        for start, end in gaps:
            if more_months_apart(start, end, months):
                message = SURVEY_OVERDUE.format(months=months, day=start)
                calc.breach("survey_overdue", message, SURVEY_RULE, x.at("surveyed_on"))
