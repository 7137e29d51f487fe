"""Rows that are not like the others: with no date or no label, a note, or the heading of a second table."""

import re
from bisect import bisect_left
from itertools import pairwise

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.cells import fault_of
from apps.common.tabular.dates import is_date
from apps.common.tabular.numbers import NO_VALUE, is_figure
from apps.common.tabular.questions import AmbiguityError, Answer
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.tabular.tables.matching import column_question
from apps.common.tabular.tables.selecting import REPEATED_HEADER
from apps.common.tabular.tables.sums import Sums
from apps.common.tabular.tables.times import dates_of
from apps.common.tabular.tables.totals import TOTALS, sums_over
from apps.common.tabular.tables.wanted import HOUR
from apps.common.tabular.tables.years import lacks_year
from apps.common.text import Text

_MOST_TABLES_OFFERED = 24
_FEW_ROWS, _MOST_STRAYS = 100, 20_000
_PERIOD = deferred(r"(?:(?:[tqs] ?[1-4]|[1-4] ?(?:er|e|st|nd|rd|th)? ?\w*|trimestre|quarter|annee|year|[0-9]{4}) ?)+")

NOTES = Text("Titles and notes", "Titres et notes")
NO_DATE = Text(
    "Some rows hold figures but no date, such as “{words}”: {rows}. If they count, give them a date in the file.",
    "Des lignes ont des valeurs, mais pas de date, comme « {words} » : {rows}. Si elles comptent, datez-les dans le "
    "fichier.",
)
MOSTLY_UNDATED = Text(
    "Many rows of column “{title}” hold no date that can be read, such as “{cell}”. If they are dates, write them as "
    "2016-01-31 in the file.",
    "De nombreuses lignes de la colonne « {title} » n’ont pas de date lisible, comme « {cell} ». Si ce sont des dates, "
    "écrivez-les sous la forme 2016-01-31 dans le fichier.",
)
LEAVE_OUT = Text("Leave them out", "Les écarter")
AS_ABOVE = Text("They have the date of the row above", "Elles ont la date de la ligne précédente")
ABOVE_ITS_ROWS = Text(
    "The total of row {row}, {total}, is more than the sum of column “{title}”. If a row is missing, add it to "
    "the file.",
    "Le total de la ligne {row}, {total}, dépasse la somme de la colonne « {title} ». S’il manque une ligne, "
    "ajoutez-la au fichier.",
)
ROWS_ARE_RIGHT = Text("The rows are right, not the total", "Les lignes sont justes, pas le total")
SEVERAL_TABLES = Text(
    "Another table may begin at row {row}. Which rows are this source’s?",
    "Un autre tableau commence peut-être à la ligne {row}. Quelles lignes sont celles de cette source?",
)
ROWS = Text("Rows {first} to {last}", "Lignes {first} à {last}")
ONE_TABLE = Text("All of them: it is one table", "Toutes : c’est un seul tableau")
TABLE_ABOVE = Text(
    "There are dates and figures above the headers of row {row}. Where is the table?",
    "Il y a des dates et des valeurs au-dessus des en-têtes de la ligne {row}. Où est le tableau?",
)
BELOW_ROW = Text("Below row {row}", "Sous la ligne {row}")


def leave_out_strays(inquiry: Inquiry, body: Body) -> None:
    if dates_of(body):
        _ask_about_rows_above(inquiry)
        _leave_out_undated(inquiry, body)
    elif inquiry.amounts:
        _leave_out_unlabelled(inquiry, body)


def _ask_about_rows_above(inquiry: Inquiry) -> None:
    layout = inquiry.layout
    if len(layout.data_above) > 1 and inquiry.reference.header_row is None:
        first, last = layout.data_above[0], layout.data_above[-1]
        answers = [
            answer(ROWS.format(first=first, last=last), header_row=first - 1, last_row=last),
            answer(BELOW_ROW.format(row=layout.header_row), header_row=layout.header_row),
        ]
        inquiry.ask("rows:above", TABLE_ABOVE.format(row=layout.header_row), answers, rows=layout.data_above)


def _leave_out_unlabelled(inquiry: Inquiry, body: Body) -> None:
    """In a table with no dates: notes below it, and a sum with nothing to name it."""
    used = [index for index in inquiry.columns.values() if index in body.labels]
    named_first, notes = 0 in used, []
    for at in range(len(body) - 1, 0, -1):
        cells = body.row(at)
        words = " ".join(cells.values())
        is_note = not cells.keys() & {*inquiry.columns.values()} or (
            [*cells] == [0] and _is_prose(words) and (not named_first or re.search(r":|^\W", words))
        )
        if is_note:
            notes.append(at)
        elif not any(vocabulary.TOTAL.search(fold(cell)) for cell in cells.values()):
            break
    body.leave_out(notes, NOTES)
    used = used or sorted(body.labels)[:1]
    blank = [at for at in body.where(used[0], [""]) if not any(body.columns[i][at] for i in used)] if used else []
    if blank and len(blank) * 2 < len(body):
        sums = sums_over(inquiry, body, blank)
        found = [at for at in blank if sums.of_a_section(at, 2) and body.numbers[at] not in inquiry.reference.keep_rows]
        body.leave_out(found, TOTALS)
    used = [*inquiry.columns.values()]
    body.leave_out([at for at in body.where(used[0], [""]) if not body.row(at).keys() & used], NOTES)


def _is_prose(cell: str) -> bool:
    """Rather than a date or a number gone wrong."""
    return not fault_of(cell) and (not re.search("[0-9]", cell) or bool(re.search(r"[^\W\d]{4}", cell)))


def _leave_out_undated(inquiry: Inquiry, body: Body) -> None:
    dates, wanted = dates_of(body), inquiry.wanted
    undated = [] if all(dates) else [at for at, date in enumerate(dates) if date is None]
    if len(undated) > max(len(body) * 3 // 4, _FEW_ROWS):
        raise _no_dates(inquiry, body, undated[0])
    timing = [
        inquiry.columns[name] for name in (wanted.dated_by, wanted.ended_by, HOUR.name) if name in inquiry.columns
    ]
    amounts, sums = {inquiry.columns[name] for name in inquiry.amounts}, sums_over(inquiry, body, undated)
    totals, notes, unexplained = list[int](), list[int](), list[int]()
    for seen, at in enumerate(undated):
        if seen - len(totals) > _MOST_STRAYS:
            raise _no_dates(inquiry, body, at)
        cells = body.row(at)
        written = [cells[index] for index in timing if index in cells]
        has_figure = any(is_figure(cell) or fault_of(cell) for index, cell in cells.items() if index in amounts)
        if _is_called_a_total(inquiry, cells, timing):
            totals.append(at)
        elif written and not any(_is_prose(cell) or _PERIOD.fullmatch(fold(cell)) for cell in written[-1:]):
            continue
        elif has_figure:
            is_a_sum = sums.of_neighbours(at, 2) if written else sums.of_a_section(at, 2)
            (totals if is_a_sum else unexplained).append(at)
        elif any(map(is_date, cells.values())) and any(map(is_figure, cells.values())):
            unexplained.append(at)
        elif amounts or not cells.keys() & {*inquiry.columns.values()} - {*timing}:
            notes.append(at)
    lines = {body.numbers[at]: body.row(at) for at in notes}
    if numbers := [body.numbers[at] for at in unexplained]:
        text = NO_DATE.format(words=" ".join(body.row(unexplained[0]).values())[:40], rows=inquiry.row_names(numbers))
        answers = [answer(LEAVE_OUT, skip_rows=numbers)]
        are_blank = unexplained[0] > 0 and not any(body.row(at).keys() & timing for at in unexplained)
        if are_blank and not wanted.is_timed and not inquiry.reference.undated_rows:
            answers.append(answer(AS_ABOVE, undated_rows="as_above"))
        inquiry.ask("rows:undated", text, answers, rows=numbers)
    if totals and not unexplained:
        _ask_if_rows_are_missing(inquiry, body, sums, totals[-1])
    before = body.numbers
    # Those in question would be taken for totals or parts, and asked about again.
    body.leave_out([*totals, *notes, *unexplained], None)
    for reason, positions in ((TOTALS, totals), (NOTES, notes)):
        if positions:
            body.left_out.setdefault(reason, []).extend(before[at] for at in positions)
    _ask_about_tables(inquiry, body, lines)


def _no_dates(inquiry: Inquiry, body: Body, position: int) -> AmbiguityError:
    wanted = inquiry.wanted
    name = wanted.dated_by if wanted.dated_by in inquiry.columns else wanted.ended_by
    why = MOSTLY_UNDATED.format(title=inquiry.title(name), cell=body.columns[inquiry.columns[name]][position][:40])
    return AmbiguityError(column_question(inquiry, name, why))


def _ask_if_rows_are_missing(inquiry: Inquiry, body: Body, sums: Sums, position: int) -> None:
    """The table's own total is more than all its rows."""
    name, cells = inquiry.summed[0], body.row(position)
    is_a_total = any(re.search(r"\btotal", fold(cell)) for cell in cells.values())
    if not is_a_total or not inquiry.wanted.columns[name].adds_up or body.left_out.keys() - {REPEATED_HEADER}:
        return
    index, number = inquiry.columns[name], body.numbers[position]
    if Sums(body, [index], sums.suspects).exceeds_the_rest(position):
        text = ABOVE_ITS_ROWS.format(row=inquiry.row_numbers([number]), total=cells[index], title=inquiry.title(name))
        inquiry.ask("rows:short", text, [answer(ROWS_ARE_RIGHT, skip_rows=[number])], [index], [number])


def _is_called_a_total(inquiry: Inquiry, cells: dict[int, str], timing: list[int]) -> bool:
    for index, cell in cells.items():
        words = fold(cell) if re.search(r"[^\W\d]{3}", cell) else ""
        if vocabulary.TOTAL_LABEL.fullmatch(words) or (index in timing and vocabulary.STATISTIC.search(words)):
            return True
        if vocabulary.TOTAL.search(words) and not vocabulary.SUPPLIERS.search(inquiry.layout.words(index)):
            return True
    return False


def _ask_about_tables(inquiry: Inquiry, body: Body, lines: dict[int, dict[int, str]]) -> None:
    """Words or headers between two runs of rows may begin the table of another fuel, meter or year."""
    amounts = {inquiry.columns[name] for name in inquiry.amounts}
    headings = {number: cells for number, cells in lines.items() if not _is_a_running_title(inquiry, body, cells)}
    cuts: dict[int, list[int]] = {}
    for number in sorted([*headings, *body.left_out.get(REPEATED_HEADER, ())]):
        cuts.setdefault(bisect_left(body.numbers, number), []).append(number)
    ends = sorted({0, len(body), *cuts})
    if len(ends) < 3:
        return
    dates, year, blocks = dates_of(body), inquiry.wanted.year, [range(*pair) for pair in pairwise(ends)]
    headers = {
        number
        for number, cells in headings.items()
        if len(cells) > 1 and any(cells.get(index, "").casefold() not in NO_VALUE for index in amounts)
    }
    days = [{date for date in dates[block.start : block.stop] if date and date.year == year} for block in blocks]
    inner = [number for block in blocks[1:] for number in cuts[block.start]]
    repeats = inquiry.wanted.part not in inquiry.columns and any(len(a & b) * 2 > len(b) for a, b in pairwise(days))
    if headers.intersection(inner) or repeats or (sum(map(bool, days)) > 1 and headings.keys() & inner):
        answers = [
            _block_answer(inquiry, body, block, {n: headings.get(n, {}) for n in cuts.get(block.start, ())}, headers)
            for block in blocks[:_MOST_TABLES_OFFERED]
        ]
        inquiry.shares += answers
        text = SEVERAL_TABLES.format(row=inquiry.layout.addresses.row(inner[0]))
        inquiry.ask("rows:tables", text, [*answers, answer(ONE_TABLE, confirmed=["rows:tables"])], rows=inner)


def _is_a_running_title(inquiry: Inquiry, body: Body, cells: dict[int, str]) -> bool:
    """The title again on each printed page, or a quarter or year above rows that give their own."""
    line = " ".join(" ".join(cells.values()).split())
    if line in inquiry.layout.lines_above or vocabulary.PAGE.fullmatch(fold(line)) or not fold(line):
        return True
    index = inquiry.columns.get(inquiry.wanted.dated_by)
    has_years = index is None or not len(body) or not lacks_year(body.columns[index][0])
    return bool(_PERIOD.fullmatch(fold(line))) and (has_years or not vocabulary.YEAR.search(line))


def _block_answer(
    inquiry: Inquiry, body: Body, block: range, above: dict[int, dict[int, str]], headers: set[int]
) -> Answer:
    first, last, names = body.numbers[block[0]], body.numbers[block[-1]], inquiry.layout.addresses
    title = " ".join(cell for number, cells in above.items() if number not in headers for cell in cells.values())
    label = ROWS.format(first=names.row(first), last=names.row(last))
    label = Text.join([label, f"({title[:60]})"], " ") if title else label
    if own := headers.intersection(above):
        return answer(label, header_row=min(own), last_row=last)
    years = vocabulary.YEAR.findall(title)
    return answer(label, first_row=first, last_row=last, **({"year": int(years[0])} if len(years) == 1 else {}))
