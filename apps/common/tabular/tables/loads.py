"""An unused column that may show a unit running while its readings are zero."""

from decimal import Decimal

from apps.common.folding import fold
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.questions import Answer
from apps.common.tabular.scaled import counts_of
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.text import Text

_MOST_COLUMNS, _ROWS_SAMPLED, _MOST_STATES = 6, 400, 8
_KINDS_OF_LOAD = ("MW", "GJ", "t", "t/h", "m³", "m³/h", "%")
_OF_SOMETHING_ELSE = (vocabulary.NO_SIGN_OF_LOAD, vocabulary.RUNNING, vocabulary.QUALITY, vocabulary.MONEY)

SHOWS_LOAD = Text(
    "“{amount}” is zero in some rows where column “{title}” keeps its usual level: {rows}. Does that column show that "
    "the unit was running?",
    "« {amount} » vaut zéro dans des lignes où la colonne « {title} » garde son niveau habituel : {rows}. Cette "
    "colonne montre-t-elle que l’équipement fonctionnait?",
)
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


def ask_about_loads(inquiry: Inquiry, body: Body) -> None:
    if not inquiry.amounts or not ((loads := possible_loads(inquiry)) + (states := _states(inquiry, body))):
        return
    name = inquiry.amounts[0]
    amounts = counts_of(body.derived[name])
    if all(amounts) or not (zeros := [at for at, amount in enumerate(amounts) if amount == 0]):
        return
    for index in states:
        if running := [body.numbers[at] for at in zeros if _says_running(body.columns[index][at])]:
            _ask(inquiry, name, index, running, answer(IS_A_STATE, columns={"status": inquiry.layout.titles[index]}))
            return
    emitting = [at for at, amount in enumerate(amounts) if amount]
    for index in [index for index in loads if index in body.columns and emitting]:
        levels = sorted(_level(body.columns[index][at]) for at in emitting[:: len(emitting) // _ROWS_SAMPLED + 1])
        least = levels[len(levels) // 2] / 2
        if running := [body.numbers[at] for at in zeros if _level(body.columns[index][at]) >= least > 0]:
            as_load = answer(IS_A_LOAD, columns={_load_input(inquiry): inquiry.layout.titles[index]})
            _ask(inquiry, name, index, running, as_load)
            return


def _ask(inquiry: Inquiry, name: str, index: int, rows: list[int], yes: Answer) -> None:
    title = inquiry.layout.titles[index]
    text = SHOWS_LOAD.format(amount=inquiry.title(name), title=title, rows=inquiry.row_names(rows))
    inquiry.ask(f"unused:{title}", text, [yes, answer(IS_NO_LOAD, ignore_columns=[title])], [index], rows)


def _states(inquiry: Inquiry, body: Body) -> list[int]:
    """The unused columns that say in words that the unit ran."""
    is_told = "status" not in inquiry.wanted.inputs or {"status", "operating_time"} & inquiry.columns.keys()
    if is_told or not _load_input(inquiry):
        return []
    few = [index for index in inquiry.unused() if index in body.labels and len(body.distinct(index)) <= _MOST_STATES]
    # "ON" is also Ontario.
    few = [index for index in few if inquiry.layout.words(index) not in ("province", "state")]
    return [index for index in few if any(map(_says_running, body.distinct(index)))]


def _says_running(cell: str) -> bool:
    return bool(vocabulary.IS_RUNNING.fullmatch(fold(cell)))


def _load_input(inquiry: Inquiry) -> str:
    """The input that shows whether the unit ran, if the table has one and no column holds it."""
    names = [name for name, column in inquiry.wanted.inputs.items() if column.indicative]
    return names[0] if names and inquiry.wanted.is_timed and names[0] not in inquiry.columns else ""


def _level(cell: str) -> Decimal:
    return number if isinstance(number := read_cell(cell, "."), Decimal) else Decimal(0)
