"""Rows that are left out before their cells are read: blank ones, repeated headers, and those that the filer named."""

import re
from bisect import bisect_left
from collections import Counter

from apps.common.folding import fold
from apps.common.tabular.cells import as_text
from apps.common.tabular.dates import is_date
from apps.common.tabular.numbers import is_figure
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body, Progress, filled_down, gather
from apps.common.tabular.tables.comments import comments_around
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.tabular.tables.loads import flue_gases, possible_loads
from apps.common.tabular.tables.matching import NO_COLUMN
from apps.common.tabular.tables.wanted import HOUR, MONTH, YEAR
from apps.common.text import Text

# In a longer table, an unused column of figures is kept only if its header says that it may matter.
_MOST_ROWS_KEPT_WHOLE = 5000
_LAST_ROWS_SEARCHED = 20

AS_ANSWERED = Text("Left out, as you answered", "Écartées, selon votre réponse")
NOT_CHOSEN = Text("Rows where “{title}” is not “{value}”", "Lignes où « {title} » n’est pas « {value} »")
REPEATED_HEADER = Text("Repeated headers", "En-têtes répétés")
HIDDEN = Text("Hidden rows", "Lignes masquées")
HIDDEN_ARE_READ = Text(
    "Rows hidden in the workbook are read like the others: {rows}.",
    "Les lignes masquées dans le classeur sont lues comme les autres : {rows}.",
)
ARE_HIDDEN_COUNTED = Text(
    "Some rows are hidden in the workbook, by a filter or by hand: {rows}. Do they count?",
    "Des lignes sont masquées dans le classeur, par un filtre ou à la main : {rows}. Comptent-elles?",
)
COUNT_HIDDEN = Text("Yes, count them", "Oui, les compter")
ARE_STRUCK_COUNTED = Text(
    "Some rows are struck through: {rows}. Do they count?", "Des lignes sont barrées : {rows}. Comptent-elles?"
)
LEAVE_STRUCK = Text("No, leave them out", "Non, les écarter")
ONLY_VISIBLE = Text("No, only the visible rows", "Non, seulement les lignes visibles")


def label_of(cell: str) -> str:
    """What two spellings of one label have in common."""
    return " ".join(as_text(cell).casefold().split())


def read_body(inquiry: Inquiry, progress: Progress | None) -> Body:
    layout, reference = inquiry.layout, inquiry.reference
    named = {}
    for key in ("only", "exclude", "credits"):
        for title in getattr(reference, key):
            named[title] = layout.index_of(title)
            if named[title] is None:
                inquiry.ask(key, NO_COLUMN.format(title=title[:60]), [])
    figures = {inquiry.columns[name] for name in inquiry.amounts}
    needed = {0, *inquiry.columns.values(), *inquiry.unit_columns.values(), *named.values()}
    is_short = layout.sheet.height() <= _MOST_ROWS_KEPT_WHOLE
    unused = {index for index in inquiry.unused() if is_short or _may_matter(inquiry, index)} - needed
    figures |= {*(possible_loads(inquiry) or flue_gases(inquiry))} - unused - needed
    body = gather(layout, {index for index in needed if index is not None} - figures, figures, unused, progress)
    _spread_merged_cells(inquiry, body)
    _leave_out_blanks(body)
    _keep_notes(inquiry, body)
    _leave_out_named_rows(inquiry, body)
    _leave_out_repeated_headers(inquiry, body)
    _filter(inquiry, body, {title: index for title, index in named.items() if index is not None})
    return body


def spread_labels(inquiry: Inquiry, body: Body) -> None:
    """A year, a month or a day that is written only on its first row, as when merged cells are saved as text."""
    wanted = inquiry.wanted
    names = [YEAR.name, MONTH.name] + [wanted.dated_by] * (HOUR.name in inquiry.columns)
    for name in names:
        is_completing = name not in wanted.inputs or HOUR.name in inquiry.columns
        if name in inquiry.columns and is_completing and body.is_grouped(inquiry.columns[name]):
            body.fill_down(inquiry.columns[name])
    if inquiry.reference.undated_rows == "as_above":
        _date_as_above(inquiry, body)


def _date_as_above(inquiry: Inquiry, body: Body) -> None:
    amounts = [body.columns[inquiry.columns[name]] for name in inquiry.amounts]
    has_figure = [any(map(is_figure, cells)) for cells in zip(*amounts, strict=True)]
    for name in {inquiry.wanted.dated_by, inquiry.wanted.ended_by} & inquiry.columns.keys() if amounts else ():
        cells = body.columns[inquiry.columns[name]]
        rows = zip(cells, filled_down(cells), has_figure, strict=True)
        body.replace(inquiry.columns[name], [above if is_filled else own for own, above, is_filled in rows])


def check_hidden_rows(inquiry: Inquiry, body: Body) -> None:
    """Hidden rows that only fill months which no visible row has were folded away, and plainly count."""
    hidden = inquiry.layout.sheet.hidden_rows
    found = [at for at, number in enumerate(body.numbers) if number - 1 in hidden] if hidden else []
    if not found:
        return
    numbers, starts = [body.numbers[at] for at in found], body.derived.get("starts")
    rows = inquiry.row_names(numbers)
    if starts and not inquiry.layout.sheet.filtered:
        times = [start if inquiry.wanted.is_timed or not start else (start.year, start.month) for start in starts]
        all_rows, hidden_rows = Counter(times), Counter(times[at] for at in found)
        is_folded = all(all_rows[time] == count for time, count in hidden_rows.items())
    else:
        is_folded = False
    if is_folded or inquiry.reference.hidden_rows == "keep":
        inquiry.notes.append(HIDDEN_ARE_READ.format(rows=rows))
    else:
        answers = [answer(COUNT_HIDDEN, hidden_rows="keep"), answer(ONLY_VISIBLE, hidden_rows="skip")]
        inquiry.ask("hidden_rows", ARE_HIDDEN_COUNTED.format(rows=rows), answers, rows=numbers)


def check_struck_rows(inquiry: Inquiry, body: Body) -> None:
    if not (struck := inquiry.layout.sheet.struck):
        return
    used = {*inquiry.columns.values()}
    marked = {row + 1 for row, column in struck if column in used}.difference(inquiry.reference.keep_rows)
    if numbers := [number for number in body.numbers if number in marked]:
        answers = [answer(LEAVE_STRUCK, skip_rows=numbers), answer(COUNT_HIDDEN, keep_rows=numbers)]
        inquiry.ask("rows:struck", ARE_STRUCK_COUNTED.format(rows=inquiry.row_names(numbers)), answers, rows=numbers)


def _may_matter(inquiry: Inquiry, index: int) -> bool:
    patterns = (vocabulary.QUALITY, vocabulary.FLAG_NAMES, vocabulary.OPERATING_TIME, vocabulary.TIME_OR_USE,
                vocabulary.YEAR_NAMES, vocabulary.MULTIPLIER, vocabulary.FACTOR)  # fmt: skip
    words = inquiry.layout.words(index)
    names = (vocabulary.KINDS_OF_ROW, vocabulary.TAG_NAMES, vocabulary.SAMPLE_COUNT, vocabulary.CORRECTION)
    is_named = any(each.fullmatch(words) for each in names)
    return not inquiry.layout.holds_figures(index) or is_named or any(each.search(words) for each in patterns)


def _spread_merged_cells(inquiry: Inquiry, body: Body) -> None:
    """A merged label or analysis holds for each of its rows. A merged amount counts once."""
    once = {inquiry.columns[name] for name in inquiry.amounts if inquiry.wanted.columns[name].adds_up}
    changed, reached = {}, dict[int, int]()
    for area in sorted(inquiry.layout.sheet.merged, key=lambda area: area.rows.start):
        index = area.columns.start
        if index in body.columns and index not in once and area.rows.start + 1 >= inquiry.layout.first_row:
            first, end = (bisect_left(body.numbers, row + 1) for row in (area.rows.start, area.rows.stop))
            # Ranges overlap only in a damaged file.
            if end - first > 1 and first >= reached.get(index, 0):
                reached[index] = end
                cells = changed[index] = body.columns[index]
                cells[first:end] = [cells[first]] * (end - first)
    for index, cells in changed.items():
        body.replace(index, cells)


def _leave_out_blanks(body: Body) -> None:
    blanks = {index: [cell for cell in body.distinct(index) if not cell.strip()] for index in body.labels}
    if all(blanks.values()):
        first = min(blanks, default=None)
        suspects = range(len(body)) if first is None else body.where(first, blanks[first])
        body.leave_out([at for at in suspects if not body.row(at)], None)


def _keep_notes(inquiry: Inquiry, body: Body) -> None:
    """What the last rows say in words holds for the table, whichever of its rows are then left out."""
    amounts = [inquiry.columns[name] for name in inquiry.amounts]
    for cells in map(body.row, range(max(len(body) - _LAST_ROWS_SEARCHED, 0), len(body))):
        if not any(is_figure(cells.get(index, "")) for index in amounts) and not any(map(is_date, cells.values())):
            inquiry.lines_below.append(" ".join(cells.values()))
        elif any(vocabulary.TOTAL.match(fold(cell[:60])) for cell in cells.values()):
            inquiry.lines_below += [cell for cell in cells.values() if not is_figure(cell)]
    if body.shifted and inquiry.layout.sheet.height() <= _MOST_ROWS_KEPT_WHOLE:
        # Such as a unit beside the total, beyond the last header.
        beyond = (row[len(inquiry.layout.titles) :] for _, row in inquiry.layout.sheet.filled_rows())
        inquiry.lines_below += [" ".join(cells) for cells in beyond if cells][-_LAST_ROWS_SEARCHED:]
    inquiry.lines_below += comments_around(inquiry)
    # A header with nothing below it is a note beside the table.
    inquiry.lines_below += [inquiry.layout.headers[i] for i in inquiry.unused() if _is_a_side_note(inquiry, i)]


def _is_a_side_note(inquiry: Inquiry, index: int) -> bool:
    header = inquiry.layout.headers[index]
    return bool(re.search(r":| en | in ", header)) and not inquiry.layout.samples(index)


def _leave_out_named_rows(inquiry: Inquiry, body: Body) -> None:
    reference, hidden = inquiry.reference, inquiry.layout.sheet.hidden_rows
    if reference.skip_rows or reference.first_row or reference.last_row:
        skipped, first, last = {*reference.skip_rows}, reference.first_row or 0, reference.last_row
        body.leave_out(
            [at for at, n in enumerate(body.numbers) if n in skipped or n < first or (last and n > last)], AS_ANSWERED
        )
    if reference.hidden_rows == "skip":
        body.leave_out([at for at, number in enumerate(body.numbers) if number - 1 in hidden], HIDDEN)


def _leave_out_repeated_headers(inquiry: Inquiry, body: Body) -> None:
    layout, used, found = inquiry.layout, sorted(inquiry.columns.values(), key=lambda i: i not in body.labels), []
    for header in layout.head[max(layout.header_row - 1, 0) : layout.first_row - 1]:
        cells = [header[index].strip() if index < len(header) else "" for index in used]
        if any(cells):
            same = [cell for cell in body.distinct(used[0]) if cell.strip() == cells[0]]
            found += [at for at in body.where(used[0], same) if [body.columns[i][at].strip() for i in used] == cells]
    body.leave_out(found, REPEATED_HEADER)


def _filter(inquiry: Inquiry, body: Body, indexes: dict[str, int]) -> None:
    reference = inquiry.reference
    for index in {indexes[title] for title in reference.only if title in indexes}:
        if body.is_grouped(index) and len(body.distinct(index)) > 2:
            body.fill_down(index)
    for title, value in reference.only.items():
        if (index := indexes.get(title, -1)) >= 0:
            others = [cell for cell in body.distinct(index) if label_of(cell) != label_of(value)]
            body.leave_out(body.where(index, others), NOT_CHOSEN.format(title=title, value=value))
    for title, values in reference.exclude.items():
        if (index := indexes.get(title, -1)) >= 0:
            labels = {*map(label_of, values)}
            body.leave_out(body.where(index, [c for c in body.distinct(index) if label_of(c) in labels]), AS_ANSWERED)
