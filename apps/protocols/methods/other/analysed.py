"""A method of section 6 worked from periodic analyses, those missing being replaced as section 6.3.1 says."""

from collections import defaultdict
from decimal import Decimal

from apps.common.folding import fold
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
    Share,
    Table,
    Text,
    Value,
    Words,
    is_one_of,
    rows_of,
)
from apps.protocols.greenhouse.gases import SCHEDULE, gas_label, gas_symbol
from apps.protocols.methods.other import AMENDED_SECTION_6, BASES, OTHER, Ground

CITATION = "6.3.1"

UNDER_THE_LEAST = Interpretation(
    CITATION,
    Text(
        "The rule for under 75% of the required samples could not be read. The year’s highest value is presumed to "
        "apply there too. Samples are counted for each material, one for each period in which it was used.",
        "La règle prévue sous 75 % des échantillons requis n’a pas pu être lue. Il est présumé que la valeur la plus "
        "élevée de l’année s’y applique aussi. Les échantillons se comptent par matière, à raison d’un par période "
        "où elle a servi.",
    ),
)
_REPLACEMENT = Text("Replacement of a missing analysis", "Remplacement d’une analyse manquante")
BY_NEIGHBOURS = Equation("", CITATION, _REPLACEMENT, "x = sum(v, x_v) / n", "")
BY_HIGHEST = Equation("", CITATION, _REPLACEMENT, "x = x_max", "", (UNDER_THE_LEAST,))
BALANCE = Equation("", "6", BASES["mass_balance"], "CO_2 = (sum(e, M_e * TC_e) - sum(s, M_s * TC_s)) * 3.664")
BY_FACTORS = Equation("", "6", BASES["sampled_factor"], "E = sum(i, M_i * FE_i)")

CARBON = Text("Carbon content", "Teneur en carbone")
MATERIAL = Text("Material", "Matière")
QUANTITY = Text("Quantity", "Quantité")
NO_ANALYSIS = Text("“{name}” has no analysis at all.", "« {name} » n’a aucune analyse.")
REPLACED = Text(
    "Missing, and replaced by {value}: {had} of the {required} required samples were had.",
    "Donnée manquante, remplacée par {value} : {had} des {required} échantillons requis ont été obtenus.",
)
TOO_FEW = Text(
    "Only {had} of the {required} samples of “{name}” were had, under {least}%. The rule for that case could not be "
    "read, so the year’s highest value is presumed.",
    "Seuls {had} des {required} échantillons de « {name} » ont été obtenus, soit moins de {least} %. La règle prévue "
    "pour ce cas n’a pas pu être lue : la valeur la plus élevée de l’année est présumée.",
)
LEFT_OUT = Text(
    "This material brings {least}% or more of the carbon. Put it in the balance.",
    "Cette matière apporte {least} % ou plus du carbone. Placez-la dans le bilan.",
)
_is_balance, _is_by_factor = is_one_of("basis", "mass_balance"), is_one_of("basis", "sampled_factor")


class Period(Inputs):
    start = Day(Text("First day", "Premier jour"))
    material = Words(MATERIAL)
    leaves = Flag(Text("It leaves the process", "Elle sort du procédé"), when=_is_balance)
    quantity = Number(QUANTITY, "M", "t")
    carbon_content = Share(CARBON, "TC", of="C", by="mass", when=_is_balance, needed=True).optional()
    factor = Number(
        Text("Gas for each tonne", "Gaz par tonne"), "FE", "t/t", when=_is_by_factor, needed=True
    ).optional()


class Omitted(Inputs):
    material = Words(MATERIAL)
    quantity = Number(QUANTITY, "M", "t")
    carbon_content = Share(CARBON, "TC", of="C", by="mass")


class Analysed(Ground):
    basis = Choice(
        Text("Method of section 6", "Méthode de l’article 6"),
        {key: BASES[key] for key in ("mass_balance", "sampled_factor")},
    )
    gas = Choice(Text("Gas", "Gaz"), rows_of(SCHEDULE), when=_is_by_factor)
    periods = Table(
        Text("Quantities and analyses", "Quantités et analyses"),
        Period,
        dated_by="start",
        unique=("start", "material", "leaves"),
        idle_if_zero=("quantity",),
        help=Text(
            "One row for each sample that was required. Leave a missing analysis blank: it is replaced.",
            "Une ligne par échantillon requis. Laissez vide une analyse manquante : elle est remplacée.",
        ),
    )
    left_out = Table(
        Text("Materials left out of the balance", "Matières omises du bilan"),
        Omitted,
        required=False,
        when=_is_balance,
    )


@OTHER.method(
    "other.analysed",
    Analysed,
    title=Text("Method of section 6, from analyses", "Méthode de l’article 6, à partir d’analyses"),
    summary=Text(
        "A balance of fossil carbon or a sampled factor, period by period, for a minor source or one for which "
        "Schedule A.2 has no method. Missing analyses are replaced.",
        "Un bilan du carbone fossile ou un facteur échantillonné, période par période, pour une source mineure ou "
        "sans méthode à l’annexe A.2. Les analyses manquantes sont remplacées.",
    ),
    citation="6, 6.3.1",
    equations=(BY_NEIGHBOURS, BY_HIGHEST, BALANCE, BY_FACTORS),
    requires_rule=AMENDED_SECTION_6,
)
def analysed(calc: Calculation, x: Analysed) -> None:
    calc.result.minor = x.ground == "minor_source"
    name = "carbon_content" if x.basis == "mass_balance" else "factor"
    streams: dict[tuple[str, bool], list[Period]] = defaultdict(list)
    for row in x.periods.active():
        streams[fold(row.material), bool(row.scope["leaves"])].append(row)
    entering: list[tuple[Period, Value]] = []
    leaving: list[tuple[Period, Value]] = []
    for (_, leaves), rows in streams.items():
        (leaving if leaves else entering).extend(zip(rows, _completed(calc, rows, name), strict=False))
    if calc.has_error:
        return
    if whole := sum((row.quantity for row, _ in entering + leaving), ZERO):
        lacking = sum((row.quantity for row, _ in entering + leaving if row.scope.values[name] is None), ZERO)
        calc.result.substituted_share = Decimal(lacking / whole)
    if x.basis == "sampled_factor":
        parts = [RowValues(row, M_i=row.quantity, FE_i=factor) for row, factor in entering]
        calc.emit(
            x.gas, calc.apply(BY_FACTORS, i=parts, label=gas_label(calc.edition, x.gas), symbol=gas_symbol(x.gas))
        )
        return
    _check_left_out(calc, x, sum((row.quantity * carbon for row, carbon in entering), ZERO))
    into = [RowValues(row, M_e=row.quantity, TC_e=carbon) for row, carbon in entering]
    out = [RowValues(row, M_s=row.quantity, TC_s=carbon) for row, carbon in leaving]
    calc.emit("CO2", calc.apply(BALANCE, e=into, s=out))


def _completed(calc: Calculation, rows: list[Period], name: str) -> list[Value]:
    """One material's analyses, in order of time."""
    given: list[Value | None] = [getattr(row, name) for row in rows]
    had = [value for value in given if value is not None]
    if not had:
        calc.error("invalid_input", NO_ANALYSIS.format(name=rows[0].material), CITATION, rows[0].at(name))
        return []
    for_neighbours, least = (calc.edition.parameter(f"share_sampled_for_{key}") for key in ("neighbours", "highest"))
    counts = {"had": len(had), "required": len(rows)}
    if len(had) < least * len(rows):
        message = TOO_FEW.format(name=rows[0].material, least=least * 100, **counts)
        calc.breach("replacement_presumed", message, CITATION, rows[given.index(None)].at(name))
    completed = []
    for index, (row, value) in enumerate(zip(rows, given, strict=True)):
        if value is None:
            label = Text.join([_REPLACEMENT, row.row_name()])
            if len(had) >= for_neighbours * len(rows):
                value = _mean_of_neighbours(calc, rows, given, index, label)
            else:
                value = calc.apply(BY_HIGHEST, x_max=max(had), label=label, unit=had[0].unit)
            calc.warning("value_substituted", REPLACED.format(value=Decimal(value), **counts), CITATION, row.at(name))
        completed.append(value.called(had[0].symbol, had[0].label))
    return completed


def _mean_of_neighbours(
    calc: Calculation, rows: list[Period], given: list[Value | None], at: int, label: Text
) -> Value:
    known = [(index, value) for index, value in enumerate(given) if value is not None]
    nearest = [pair for pair in known if pair[0] < at][-1:] + [pair for pair in known if pair[0] > at][:1]
    count = Value(len(nearest), "n", Text("Neighbouring analyses", "Analyses voisines"))
    parts = [RowValues(rows[index], x_v=value) for index, value in nearest]
    return calc.apply(BY_NEIGHBOURS, count, v=parts, label=label, unit=nearest[0][1].unit)


def _check_left_out(calc: Calculation, x: Analysed, entering: Decimal) -> None:
    least, carbon = calc.edition.parameter("mass_balance_least_share"), defaultdict[str, Decimal](Decimal)
    for row in x.left_out:
        carbon[fold(row.material)] += row.quantity * row.carbon_content
    for row in x.left_out:
        if (own := carbon[fold(row.material)]) and own >= least * (entering + sum(carbon.values())):
            calc.error("material_left_out", LEFT_OUT.format(least=least * 100), "6", row.at("quantity"))
