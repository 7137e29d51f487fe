"""Which sheet holds the table, how it lies there, and whether another sheet goes on with it."""

import re
from collections.abc import Sequence
from datetime import date

import msgspec

from apps.common.folding import fold
from apps.common.tabular.dates import read_dates
from apps.common.tabular.questions import AmbiguityError, Question
from apps.common.tabular.sheets import Sheet
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.addresses import Addresses
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.layout import HEAD_ROWS, find_layout, head_of
from apps.common.tabular.tables.long_format import by_tag
from apps.common.tabular.tables.matching import match_columns, take_quality_columns
from apps.common.tabular.tables.reference import FileReference, SheetRows
from apps.common.tabular.tables.turning import turned
from apps.common.tabular.tables.wanted import WantedTable
from apps.common.text import Text, TextError

_MOST_SHEETS_COMPARED = 60
_MOST_NOTES = 15

EMPTY = Text("The file holds no table.", "Le fichier ne contient aucun tableau.")
WHICH_SHEET = Text("Which sheet holds the table?", "Quelle feuille contient le tableau?")
NO_SHEET = Text("The workbook has no sheet “{name}”.", "Le classeur n’a pas de feuille « {name} ».")
ALL_SHEETS = Text("Each of {names}: they add up", "Chacune de {names} : elles s’additionnent")
GOES_ON = Text(
    "The table seems to go on in another sheet: {names}. Do those rows count?",
    "Le tableau semble se poursuivre dans une autre feuille : {names}. Ces lignes comptent-elles?",
)
HIDDEN_TABLE = Text(
    "A hidden sheet has the same table, with other figures: {names}. Do those rows count?",
    "Une feuille masquée contient le même tableau, avec d’autres valeurs : {names}. Ces lignes comptent-elles?",
)
READ_TOO = Text("Yes, read them too", "Oui, les lire aussi")
ONLY_THIS = Text("No, only “{name}”", "Non, seulement « {name} »")
TURNED = Text(
    "The months run across the file, so each of its columns was read as a row.",
    "Les mois sont en colonnes dans le fichier; chaque colonne a donc été lue comme une ligne.",
)
BY_TAG = Text(
    "The file has a row for each tag and time, so each tag was read as a column.",
    "Le fichier a une ligne par étiquette et par instant; chaque étiquette a donc été lue comme une colonne.",
)


def open_parts(sheets: Sequence[Sheet], reference: FileReference, wanted: WantedTable) -> list[Inquiry]:
    """The table, then each further sheet or column that adds to it. Raises `TextError` or `AmbiguityError`."""
    first = _choose(sheets, reference, wanted)
    parts = [
        first,
        *(
            _further_sheet(first, _named(sheets, name)[0])
            for name in reference.more_sheets
            if name != first.layout.sheet.name
        ),
    ]
    if wanted.dated_by and not first.questions:
        _ask_if_it_goes_on(parts, sheets)
    first.lines_below += _notes_elsewhere(sheets, first.layout.sheet)
    count = max(map(len, reference.more_columns.values()), default=0)
    return [each for part in parts for each in (part, *(_further_columns(part, at) for at in range(count)))]


def _open(sheet: Sheet, reference: FileReference, wanted: WantedTable) -> Inquiry | None:
    if not (head := head_of(sheet, reference)):
        return None
    if wanted.dated_by and not wanted.is_timed and (across := turned(sheet, head[:HEAD_ROWS], wanted.year)):
        layout = find_layout(across, Addresses(sheet.name, across.months_row), across.turned, reference, wanted)
        layout.lines_above = across.lines_above
        inquiry = Inquiry(layout, reference, notes=[TURNED])
    else:
        inquiry = Inquiry(find_layout(sheet, Addresses(sheet.name), head, reference, wanted), reference)
        if tagged := by_tag(inquiry.layout, reference):
            at = msgspec.structs.replace(reference, header_row=inquiry.layout.header_row)
            layout = find_layout(tagged, Addresses(sheet.name, by_tag=True), head_of(tagged, at), at, wanted)
            inquiry = Inquiry(layout, reference, notes=[BY_TAG])
    match_columns(inquiry)
    return inquiry


def _notes_elsewhere(sheets: Sequence[Sheet], own: Sheet) -> list[str]:
    """The sentences of a sheet that holds little else, which may give the unit."""
    others = [sheet for sheet in sheets[:_MOST_SHEETS_COMPARED] if sheet is not own and sheet.name != own.name]
    lines = [" ".join(row) for sheet in others if sheet.height() <= _MOST_NOTES for _, row in sheet.filled_rows()]
    return [line[:200] for line in lines if re.search(r" (?:en|in) ", line)][:_MOST_NOTES]


def _named(sheets: Sequence[Sheet], name: str) -> list[Sheet]:
    named = [sheet for sheet in sheets if sheet.name == name] or [s for s in sheets if fold(s.name) == fold(name)]
    if not named:
        text = Text.join([NO_SHEET.format(name=name[:60]), WHICH_SHEET], " ")
        raise AmbiguityError(Question.choosing("sheet", text, {sheet.name: Text.of(sheet.name) for sheet in sheets}))
    return named


def _choose(sheets: Sequence[Sheet], reference: FileReference, wanted: WantedTable) -> Inquiry:
    is_named = reference.sheet and not any(sheet.delimited for sheet in sheets)
    offered = _named(sheets, reference.sheet or "") if is_named else [sheet for sheet in sheets if not sheet.hidden]
    if len(offered) > _MOST_SHEETS_COMPARED:
        raise AmbiguityError(
            Question.choosing("sheet", WHICH_SHEET, {each.name: Text.of(each.name) for each in offered})
        )
    found = [inquiry for sheet in offered if (inquiry := _open(sheet, reference, wanted))]
    if not found:
        raise TextError(EMPTY)
    likely = [
        each
        for each in found
        if each.layout.header_row
        and len(each.columns) >= min(2, len(wanted.inputs))
        and (each.amounts or not wanted.numbers)
    ] or found
    if len(likely) == 1:
        return likely[0]
    names = [each.layout.sheet.name for each in likely]
    answers = [answer(Text.of(each.layout.sheet.name), sheet=each.layout.sheet.name) for each in found]
    whole = answer(ALL_SHEETS.format(names=quoted(names)), sheet=names[0], more_sheets=names[1:])
    raise AmbiguityError(Question("sheet", WHICH_SHEET, [*answers, whole]))


def _further_sheet(first: Inquiry, sheet: Sheet) -> Inquiry:
    """One with no header has the columns of the first."""
    rows = first.reference.sheet_rows.get(sheet.name, SheetRows())
    reference = msgspec.structs.replace(first.reference, **msgspec.structs.asdict(rows))
    own = _open(sheet, reference, first.wanted)
    if own is None:
        raise TextError(EMPTY)
    own.is_further_sheet = True
    if own.layout.header_row and (own.columns or own.layout.first_row > 3):
        return own
    layout = msgspec.structs.replace(
        first.layout, sheet=sheet, addresses=Addresses(sheet.name), head=own.layout.head, data_above=[]
    )
    layout.header_row, layout.first_row = 0, own.layout.first_row
    matched = dict(first.columns), dict(first.unit_columns), dict(first.set_aside)
    return Inquiry(layout, reference, *matched, is_further_sheet=True)


def _further_columns(part: Inquiry, position: int) -> Inquiry:
    """The same rows again, with the next column of each input that has several."""
    reference = part.reference
    titles = {name: more[position] for name, more in reference.more_columns.items() if position < len(more)}
    taken = {name: part.title(name) for name in part.columns if not name.endswith("status")}
    replaced = [taken[name] for name in titles if name in taken]
    # An amount with no further column has been counted already.
    counted = [name for name in part.amounts if part.wanted.columns[name].adds_up and name not in titles]
    again = msgspec.structs.replace(
        reference,
        columns=reference.columns | taken | titles | dict.fromkeys(counted),
        ignore_columns=[*reference.ignore_columns, *replaced, *(taken[name] for name in counted)],
    )
    inquiry = Inquiry(part.layout, again, is_further_sheet=part.is_further_sheet)
    match_columns(inquiry)
    take_quality_columns(inquiry)
    return inquiry


def _ask_if_it_goes_on(parts: list[Inquiry], sheets: Sequence[Sheet]) -> None:
    """With no header; with the same one, for other days of the year; or hidden, with figures of its own."""
    first, read, names = parts[0], {part.layout.sheet.name for part in parts}, []
    is_hidden = True
    others = [sheet for sheet in sheets if sheet.name not in read][:_MOST_SHEETS_COMPARED]
    for sheet in others if first.amounts else ():
        if head_of(sheet, FileReference(file="")) and f"sheet:{sheet.name}" not in first.reference.confirmed:
            other = _further_sheet(first, sheet)
            years = {*vocabulary.YEAR.findall(" ".join([sheet.name, *other.layout.lines_above]))}
            if other.summed[:1] != first.summed[:1] or (years and str(first.wanted.year) not in years):
                continue
            days = _days_in_head(other)
            is_headless = not other.layout.header_row and other.layout.holds_figures(other.columns[other.summed[0]])
            is_alike = other.layout.header_row and other.title(other.summed[0]) == first.title(first.summed[0])
            is_apart = not days & _days_in_head(first) or (sheet.hidden and not _is_within(other, first))
            if days and (is_headless or (is_alike and is_apart)):
                names.append(sheet.name)
                is_hidden &= sheet.hidden
    if names:
        name = first.layout.sheet.name
        answers = [
            answer(READ_TOO, sheet=name, more_sheets=names),
            answer(ONLY_THIS.format(name=name), confirmed=[f"sheet:{each}" for each in names]),
        ]
        first.ask("more_sheets", (HIDDEN_TABLE if is_hidden else GOES_ON).format(names=quoted(names)), answers)


def _is_within(other: Inquiry, first: Inquiry) -> bool:
    """Whether its first figures are all the first sheet's too, as those of a copy are."""
    copied, own = (each.layout.samples(each.columns[each.summed[0]]) for each in (other, first))
    return {*copied} - {"0"} <= {*own}


def _days_in_head(inquiry: Inquiry) -> set[date]:
    wanted = inquiry.wanted
    index = inquiry.columns.get(wanted.dated_by, inquiry.columns.get(wanted.ended_by))
    cells = (
        [cell[:10] if len(cell) > 19 else cell for cell in inquiry.layout.samples(index)] if index is not None else []
    )
    try:
        moments = read_dates(cells, "", wanted.year, inquiry.reference.date_order).moments
    except AmbiguityError:
        moments = read_dates(cells, "", wanted.year, "dmy").moments
    return {moment.date() for moment in moments.values() if moment.year == wanted.year}
