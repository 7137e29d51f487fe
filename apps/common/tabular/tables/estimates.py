"""A column that says which bills rest on an estimated reading."""

from apps.common.folding import fold
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.text import Text

ESTIMATE = "estimate"
_MOST_MONTHLY_ROWS = 16

ENDS_ON_AN_ESTIMATE = Text(
    "Column “{title}” marks the year’s last bills as estimated, so no actual reading has corrected them: {rows}. If "
    "you have the actual amounts, give them in the file.",
    "La colonne « {title} » indique que les dernières factures de l’année sont estimées; aucune lecture réelle ne les "
    "a donc corrigées : {rows}. Si vous avez les quantités réelles, donnez-les dans le fichier.",
)
BESIDE_AN_ACTUAL = Text(
    "Column “{title}” marks some rows as estimated, in a month that also has an actual one: {rows}. Do they count?",
    "La colonne « {title} » marque des lignes comme estimées, dans un mois qui en a aussi une réelle : {rows}. "
    "Comptent-elles?",
)
COUNT_THEM = Text("Count them, and declare them as estimates", "Les compter, et les déclarer comme des estimations")
LEAVE_OUT = Text("Leave them out", "Les écarter")


def take_estimates(inquiry: Inquiry) -> None:
    """The column whose every cell says actual or estimated, and some the latter."""
    layout = inquiry.layout
    if ESTIMATE not in inquiry.wanted.inputs or ESTIMATE in inquiry.columns or ESTIMATE in inquiry.reference.columns:
        return
    for index in inquiry.unused():
        marks, words = {*map(fold, layout.samples(index))} - {""}, layout.words(index)
        if vocabulary.MONEY.search(words):
            continue
        estimated = {*filter(vocabulary.ESTIMATED.fullmatch, marks)}
        if vocabulary.ESTIMATED.search(words):
            estimated |= {*filter(vocabulary.YES.fullmatch, marks)}
        elif vocabulary.METER_READING.search(words) or "read" in words.split():
            estimated |= marks & {"e", "est"}
        if estimated and all(map(vocabulary.NOT_ESTIMATED.fullmatch, marks - estimated)):
            inquiry.columns[ESTIMATE] = index
            return


def says_actual(cell: str) -> bool:
    return bool(vocabulary.NOT_ESTIMATED.fullmatch(fold(cell)))


def ask_about_estimates(inquiry: Inquiry, body: Body) -> None:
    """The next actual reading makes up for an estimate, so only those that have none after them change the year."""
    marks, starts, ends = body.derived.get(ESTIMATE), body.derived.get("starts"), body.derived.get("ends")
    if not marks or not starts or not any(map(_is_a_bare_mark, {*marks})):
        return
    part, year = inquiry.columns.get(inquiry.wanted.part), inquiry.wanted.year
    meters = [""] * len(body) if part is None else body.columns[part]
    dates = [start or end for start, end in zip(starts, ends or starts, strict=True)]
    rows = sorted((day.toordinal(), at) for at, day in enumerate(dates) if day and day.year == year)
    last_actual = {meters[at]: day for day, at in rows if not marks[at]}
    estimated = [(day, at) for day, at in rows if _is_a_bare_mark(marks[at])]
    # Rows that give both their ends are checked for overlaps by the method.
    months = {(meters[at], dates[at].month) for _, at in rows if not marks[at] and not ends}
    is_monthly = len(rows) <= _MOST_MONTHLY_ROWS * len({*meters})
    doubled = [at for _, at in estimated if is_monthly and (meters[at], dates[at].month) in months]
    open_ended = [at for day, at in estimated if day > last_actual.get(meters[at], 0)]
    for key, text, found in (
        ("rows:estimated_twice", BESIDE_AN_ACTUAL, doubled),
        ("rows:estimated", ENDS_ON_AN_ESTIMATE, [at for at in open_ended if at not in doubled]),
    ):
        if numbers := [body.numbers[at] for at in found]:
            answers = [answer(COUNT_THEM, confirmed=[key]), answer(LEAVE_OUT, skip_rows=numbers)]
            asked = text.format(title=inquiry.title(ESTIMATE), rows=inquiry.row_names(numbers))
            inquiry.ask(key, asked, answers, [inquiry.columns[ESTIMATE]], numbers)


def _is_a_bare_mark(mark: str | None) -> bool:
    """Rather than the filer's account of how the estimate was made."""
    words = fold(mark or "")
    return words in ("e", "est") or any(each.fullmatch(words) for each in (vocabulary.ESTIMATED, vocabulary.YES))
