"""An unused column that may show a unit running while its readings are zero."""

from decimal import Decimal

from apps.common.folding import fold
from apps.common.medians import median_low
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.questions import Answer
from apps.common.tabular.scaled import counts_of
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.text import Text

_MOST_COLUMNS, _ROWS_SAMPLED, _MOST_STATES = 6, 400, 8
_KINDS_OF_LOAD = ("MW", "GJ", "t", "t/h", "m³", "m³/h", "%")
_NO_MEASUREMENT = (vocabulary.RUNNING, vocabulary.QUALITY, vocabulary.MONEY)
_OF_SOMETHING_ELSE = (vocabulary.NO_SIGN_OF_LOAD, *_NO_MEASUREMENT)
# Percent of O₂ in air, and the most that shows combustion. The latter is the product's own limit.
_AIR, _MOST_OXYGEN = Decimal("20.9"), 18

SHOWS_LOAD = Text(
    "“{amount}” is zero in some rows where column “{title}” keeps its usual level: {rows}. Does that column show that "
    "the unit was running?",
    "« {amount} » vaut zéro dans des lignes où la colonne « {title} » garde son niveau habituel : {rows}. Cette "
    "colonne montre-t-elle que l’équipement fonctionnait?",
)
SHOWS_STATE = Text(
    "“{amount}” is zero in some rows where column “{title}” says that something is on: {rows}. Does that column show "
    "that the unit was running?",
    "« {amount} » vaut zéro dans des lignes où la colonne « {title} » indique une marche : {rows}. Cette colonne "
    "montre-t-elle que l’équipement fonctionnait?",
)
SHOWS_COMBUSTION = Text(
    "“{amount}” is zero in some rows where column “{title}” keeps its usual level: {rows}. Was the unit running?",
    "« {amount} » vaut zéro dans des lignes où la colonne « {title} » garde son niveau habituel : {rows}. "
    "L’équipement fonctionnait-il?",
)
WAS_RUNNING = Text("Yes: treat those readings as missing", "Oui : traiter ces mesures comme manquantes")
WAS_STOPPED = Text("No: it was stopped", "Non : il était à l’arrêt")
IS_A_LOAD = Text("Yes: it is a load, a feed or a fuel flow", "Oui : c’est une charge, une alimentation ou un débit")
IS_A_STATE = Text("Yes: it gives the unit’s state", "Oui : elle donne l’état de l’équipement")
IS_NO_LOAD = Text("No: leave this column out", "Non : écarter cette colonne")


def possible_loads(inquiry: Inquiry) -> list[int]:
    """None where another column already tells whether the unit ran."""
    layout, units = inquiry.layout, inquiry.wanted.units
    if not _load_input(inquiry) or "operating_time" in inquiry.columns:
        return []
    found: list[int] = []
    for index in inquiry.unused():
        if not layout.lines(index) or not layout.holds_figures(index) or len(found) == _MOST_COLUMNS:
            continue
        heading = layout.heading(index)
        if any(each.search(heading.name) for each in _OF_SOMETHING_ELSE) or "°" in "".join(layout.lines(index)):
            continue
        if heading.unit:
            is_possible = any(units.factor(heading.unit, kind) for kind in _KINDS_OF_LOAD)
        else:
            # A constant is a setting, and a count of rows is none.
            samples = layout.samples(index)
            is_possible = len({*samples}) > 1 and samples[:3] not in (["0", "1", "2"], ["1", "2", "3"])
            is_possible = is_possible or bool(vocabulary.OPERATING_TIME.search(heading.name))
        found += [index] * is_possible
    return found


def flue_gases(inquiry: Inquiry) -> dict[int, str]:
    """A column of O₂ and one of NOx, where the amount stands alone and nothing better tells whether the unit ran."""
    layout, found = inquiry.layout, dict[str, int]()
    for index in inquiry.unused() if _load_input(inquiry) and len(inquiry.amounts) == 1 else ():
        words = layout.words(index)
        gases = ["o2"] if words.startswith("oxyg") else vocabulary.GASES.findall(words)
        is_other = any(
            each.search(words) for each in (vocabulary.NO_GAS_READING, vocabulary.FLAG_NAMES, *_NO_MEASUREMENT)
        )
        if gases[:1] in (["o2"], ["nox"]) and not is_other and layout.holds_figures(index):
            found.setdefault(gases[0], index)
    return {index: gas for gas, index in found.items()}


def ask_about_loads(inquiry: Inquiry, body: Body) -> None:
    if not inquiry.amounts:
        return
    loads, states = possible_loads(inquiry), _states(inquiry, body)
    gases = {} if loads else flue_gases(inquiry)
    if not (loads or states or gases):
        return
    name = inquiry.amounts[0]
    amounts = counts_of(body.derived[name])
    if all(amounts) or not (zeros := [at for at, amount in enumerate(amounts) if amount == 0]):
        return
    for index in states:
        if running := [body.numbers[at] for at in zeros if _says_running(body.columns[index][at])]:
            as_state = answer(IS_A_STATE, columns={"status": inquiry.layout.titles[index]})
            _ask(inquiry, SHOWS_STATE, index, running, as_state)
            return
    emitting = [at for at, amount in enumerate(amounts) if amount]
    for index in [index for index in loads if index in body.columns and emitting]:
        least = _usual(body.columns[index], emitting) / 2
        if running := [body.numbers[at] for at in zeros if _level(body.columns[index][at]) >= least > 0]:
            as_load = answer(IS_A_LOAD, columns={_load_input(inquiry): inquiry.layout.titles[index]})
            _ask(inquiry, SHOWS_LOAD, index, running, as_load)
            return
    for index in [index for index in gases if index in body.columns and emitting]:
        burning = _burning(body.columns[index], gases[index], zeros, emitting)
        if rows := [body.numbers[at] for at in _unexplained(inquiry, body, burning, emitting)]:
            title = inquiry.layout.titles[index]
            text = SHOWS_COMBUSTION.format(amount=inquiry.title(name), title=title, rows=inquiry.row_names(rows))
            answers = [answer(WAS_RUNNING, skip_rows=rows), answer(WAS_STOPPED, confirmed=["rows:zeros"])]
            inquiry.ask("rows:zeros", text, answers, [index], rows)


def _usual(cells: list[str], emitting: list[int]) -> Decimal:
    return median_low([_level(cells[at]) for at in emitting[:: len(emitting) // _ROWS_SAMPLED + 1]])


def _burning(cells: list[str], gas: str, zeros: list[int], emitting: list[int]) -> list[int]:
    """In a stopped unit, NOx falls away and O₂ rises to that of air."""
    usual = _usual(cells, emitting)
    if usual <= 0 or (gas == "o2" and usual > _MOST_OXYGEN):
        return []
    most = usual + (_AIR - usual) / 4 if gas == "o2" else Decimal("Infinity")
    levels = {cell for cell in {cells[at] for at in zeros} if usual / 2 <= _level(cell) <= most}
    return [at for at in zeros if cells[at] in levels]


def _unexplained(inquiry: Inquiry, body: Body, zeros: list[int], emitting: list[int]) -> list[int]:
    """A status or a remark that no emitting row has, such as "Off", accounts for a zero."""
    indexes = [*inquiry.unused(), inquiry.columns.get("status")] if zeros else []
    for index in [index for index in body.labels if index in indexes and len(body.distinct(index)) <= _MOST_STATES]:
        if not inquiry.layout.holds_figures(index) or index == inquiry.columns.get("status"):
            cells = body.columns[index]
            usual = {*map(cells.__getitem__, emitting)}
            zeros = [at for at in zeros if cells[at] in usual]
    return zeros


def _ask(inquiry: Inquiry, doubt: Text, index: int, rows: list[int], yes: Answer) -> None:
    title = inquiry.layout.titles[index]
    text = doubt.format(amount=inquiry.title(inquiry.amounts[0]), title=title, rows=inquiry.row_names(rows))
    inquiry.ask(f"unused:{title}", text, [yes, answer(IS_NO_LOAD, ignore_columns=[title])], [index], rows)


def _states(inquiry: Inquiry, body: Body) -> list[int]:
    """The unused columns that say in words that the unit ran."""
    is_told = "status" not in inquiry.wanted.inputs or {"status", "operating_time"} & inquiry.columns.keys()
    if is_told or not _load_input(inquiry):
        return []
    few = [index for index in inquiry.unused() if index in body.labels and len(body.distinct(index)) <= _MOST_STATES]
    few = [index for index in few if not vocabulary.STAYS_ON.search(inquiry.layout.words(index))]
    return [index for index in few if any(map(_says_running, body.distinct(index)))]


def _says_running(cell: str) -> bool:
    return bool(vocabulary.IS_RUNNING.fullmatch(fold(cell)))


def _load_input(inquiry: Inquiry) -> str:
    """The input that shows whether the unit ran, if the table has one and no column holds it."""
    names = [name for name, column in inquiry.wanted.inputs.items() if column.indicative]
    return names[0] if names and inquiry.wanted.is_timed and names[0] not in inquiry.columns else ""


def _level(cell: str) -> Decimal:
    return number if isinstance(number := read_cell(cell, "."), Decimal) else Decimal(0)
