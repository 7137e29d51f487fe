"""An unused column that may show a unit running while its readings are zero."""

from decimal import Decimal

from apps.common.tabular.numbers import read_cell
from apps.common.tabular.scaled import counts_of
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.text import Text

_MOST_COLUMNS, _ROWS_SAMPLED = 6, 400
_KINDS_OF_LOAD = ("MW", "GJ", "t", "t/h", "m³", "m³/h", "%")
_OF_SOMETHING_ELSE = (vocabulary.NO_SIGN_OF_LOAD, vocabulary.RUNNING, vocabulary.QUALITY, vocabulary.MONEY)

SHOWS_LOAD = Text(
    "“{amount}” is zero in some rows where column “{title}” keeps its usual level: {rows}. Does that column show that "
    "the unit was running?",
    "« {amount} » vaut zéro dans des lignes où la colonne « {title} » garde son niveau habituel : {rows}. Cette "
    "colonne montre-t-elle que l’équipement fonctionnait?",
)
IS_A_LOAD = Text("Yes: it is a load, a feed or a fuel flow", "Oui : c’est une charge, une alimentation ou un débit")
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
        found += [index] * is_possible
    return found


def ask_about_loads(inquiry: Inquiry, body: Body) -> None:
    if not inquiry.amounts or not (loads := possible_loads(inquiry)):
        return
    name = inquiry.amounts[0]
    amounts = counts_of(body.derived[name])
    if all(amounts) or not (zeros := [at for at, amount in enumerate(amounts) if amount == 0]):
        return
    emitting = [at for at, amount in enumerate(amounts) if amount]
    for index in [index for index in loads if index in body.columns and emitting]:
        levels = sorted(_level(body.columns[index][at]) for at in emitting[:: len(emitting) // _ROWS_SAMPLED + 1])
        least = levels[len(levels) // 2] / 2
        if running := [body.numbers[at] for at in zeros if _level(body.columns[index][at]) >= least > 0]:
            title = inquiry.layout.titles[index]
            text = SHOWS_LOAD.format(amount=inquiry.title(name), title=title, rows=inquiry.row_names(running))
            answers = [
                answer(IS_A_LOAD, columns={_load_input(inquiry): title}),
                answer(IS_NO_LOAD, ignore_columns=[title]),
            ]
            inquiry.ask(f"unused:{title}", text, answers, [index], running)
            return


def _load_input(inquiry: Inquiry) -> str:
    """The input that shows whether the unit ran, if the table has one and no column holds it."""
    names = [name for name, column in inquiry.wanted.inputs.items() if column.indicative]
    return names[0] if names and inquiry.wanted.is_timed and names[0] not in inquiry.columns else ""


def _level(cell: str) -> Decimal:
    return number if isinstance(number := read_cell(cell, "."), Decimal) else Decimal(0)
