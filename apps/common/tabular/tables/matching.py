"""Which column holds each input: the one that the filer named, or else the one whose header names it."""

import re
from collections.abc import Sequence

from apps.common.folding import fold
from apps.common.tabular.dates import is_date
from apps.common.tabular.questions import Answer, Question
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.estimates import take_estimates
from apps.common.tabular.tables.headings import Heading, spellings_of, squeezed
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.periods import holds_periods, holds_quarters
from apps.common.tabular.tables.unit_columns import find_unit_columns, holds_units
from apps.common.tabular.tables.wanted import HOUR, UNIT, WantedColumn
from apps.common.text import Text

_MOST_COLUMNS_OFFERED, _DATES_SAMPLED = 300, 24
# A column's own name and its two labels come before its aliases.
_OWN_SPELLINGS = 3

WHICH_COLUMN = Text("Which column holds “{label}”?", "Quelle colonne contient « {label} »?")
NO_COLUMN = Text("The file has no column “{title}”.", "Le fichier n’a pas de colonne « {title} ».")
USED_TWICE = Text(
    "Column “{title}” is already matched to another input.",
    "La colonne « {title} » est déjà associée à une autre donnée.",
)
ALL_OF_THEM = Text("Each of {titles}: they add up", "Chacune de {titles} : elles s’additionnent")
IGNORED = Text("Left out, as you answered", "Écartée, selon votre réponse")
READ_APART = Text("Read too, and added", "Lue aussi, et ajoutée")


def match_columns(inquiry: Inquiry) -> None:
    layout, reference, wanted = inquiry.layout, inquiry.reference, inquiry.wanted
    for titles, why in [
        (reference.ignore_columns, IGNORED),
        *((t, READ_APART) for t in reference.more_columns.values()),
    ]:
        inquiry.set_aside |= {index: why for title in titles if (index := layout.index_of(title)) is not None}
    for name, title in reference.columns.items():
        if title:
            _take_chosen(inquiry, name, title)
    _take_both_ends(inquiry)
    for step in (_take_by_own_name, _take_by_alias, _take_by_likeness):
        for name, column in wanted.columns.items():
            if column is not UNIT and _is_open(inquiry, name):
                step(inquiry, column)
    _take_the_only_dates(inquiry)
    _drop_unrelated_end(inquiry)
    find_unit_columns(inquiry)
    take_quality_columns(inquiry)
    take_estimates(inquiry)
    _ask_for_the_rest(inquiry)


def ask_for_column(inquiry: Inquiry, name: str, why: Text | None = None, among: Sequence[int] = ()) -> None:
    inquiry.add(column_question(inquiry, name, why, among))


def column_question(inquiry: Inquiry, name: str, why: Text | None, among: Sequence[int] = ()) -> Question:
    layout, column = inquiry.layout, inquiry.wanted.columns[name]
    free = [index for index in inquiry.unused() if layout.headers[index] or layout.samples(index)]
    likely = [index for index in free if layout.holds_figures(index) == (column.kind == "number")]
    offered = among or [*likely, *(index for index in free if index not in likely)][:_MOST_COLUMNS_OFFERED]
    rivals = among or (likely if column.adds_up else [])
    answers = [choice_of(inquiry, name, index, among) for index in offered]
    if len(among) > 1 or len(rivals := [index for index in rivals if _is_a_part(inquiry, index)]) > 1:
        answers.append(all_of(inquiry, name, among or rivals))
    text = Text.join(filter(None, [why, WHICH_COLUMN.format(label=column.label)]), " ")
    return Question(f"columns.{name}", text, answers, columns=[layout.titles[index] for index in among])


def choice_of(inquiry: Inquiry, name: str, index: int, among: Sequence[int]) -> Answer:
    titles = inquiry.layout.titles
    others = [titles[other] for other in among if other != index and inquiry.wanted.columns[name].kind == "number"]
    return answer(Text.of(inquiry.layout.full_title(index)), columns={name: titles[index]}, ignore_columns=others)


def all_of(inquiry: Inquiry, name: str, indexes: Sequence[int]) -> Answer:
    first, *others = titles = [inquiry.layout.titles[index] for index in indexes]
    return answer(ALL_OF_THEM.format(titles=quoted(titles)), columns={name: first}, more_columns={name: others})


def words_beyond_name(heading: Heading, column: WantedColumn) -> list[str] | None:
    """What else a header says, if it holds one of the input's names."""
    for name in sorted(map(fold, spellings_of(column)), key=len, reverse=True):
        if name and f" {name} " in f" {heading.name} ":
            return f" {heading.name} ".replace(f" {name} ", " ", 1).split()
    return None


def take_quality_columns(inquiry: Inquiry) -> None:
    """Such as "AI-101 quality", beside the column "AI-101" that holds an input."""
    layout = inquiry.layout
    for name in inquiry.amounts:
        status = f"{name}_status" if f"{name}_status" in inquiry.wanted.inputs else "status"
        if status in inquiry.wanted.inputs and status not in inquiry.columns and inquiry.wanted.is_timed:
            own = [index for index in inquiry.unused() if is_quality_of(inquiry, index, inquiry.columns[name])]
            if len(own) == 1 and not layout.holds_figures(own[0]):
                inquiry.columns[status] = own[0]


def is_quality_of(inquiry: Inquiry, index: int, measured: int) -> bool:
    if not vocabulary.QUALITY.search(words := inquiry.layout.words(index)):
        return False
    name = inquiry.layout.line_heading(inquiry.layout.headers[measured]).name
    rest = vocabulary.QUALITY.sub(" ", re.sub(r"\bmeasure\b", " ", words))
    return bool(name) and squeezed(rest) == squeezed(name)


def _is_open(inquiry: Inquiry, name: str) -> bool:
    taken = name in inquiry.columns or name in inquiry.reference.columns
    return not taken and not inquiry.has_asked(f"columns.{name}")


def _is_a_part(inquiry: Inquiry, index: int) -> bool:
    return bool(vocabulary.EQUIPMENT.search(inquiry.layout.heading(index).name))


def _take_chosen(inquiry: Inquiry, name: str, title: str) -> None:
    index = inquiry.layout.index_of(title)
    if index is None:
        ask_for_column(inquiry, name, NO_COLUMN.format(title=title[:60]))
    elif index in inquiry.columns.values():
        ask_for_column(inquiry, name, USED_TWICE.format(title=title[:60]))
    else:
        inquiry.columns[name] = index
        inquiry.set_aside.pop(index, None)


def _ranks(inquiry: Inquiry, column: WantedColumn) -> dict[int, int]:
    """The free columns that a header names as this input. Two of the best rank need the filer to choose."""
    layout, wanted, spellings = inquiry.layout, inquiry.wanted, [*map(squeezed, spellings_of(column))]
    ranks = {name: rank * column.indicative for rank, name in reversed([*enumerate(spellings)])}
    if column.name == wanted.dated_by:
        dates = {squeezed(name): rank for rank, name in enumerate(vocabulary.DATE_NAMES, 1)}
        ranks = dict.fromkeys([*dates][:12], 1) | ranks if column.kind == "month" else ranks | dates
    found = {}
    for index in inquiry.unused():
        names = [
            name for line in [*layout.lines(index), *layout.unit_notes[index]] for name in _names(inquiry, line, column)
        ]
        if known := [ranks[name] for name in names if name in ranks]:
            if (
                column.kind == "words"
                and not column.options
                and "_unit" not in column.name
                and holds_units(inquiry, index)
            ):
                continue
            if column.name == wanted.part and wanted.dated_by and _holds_dates(layout.samples(index)):
                continue
            is_periods = column.name == wanted.dated_by and wanted.ended_by and holds_periods(layout.samples(index))
            found[index] = -1 if is_periods else known[0]
        if column.name == wanted.dated_by and wanted.is_timed and re.search(r"\blocale?\b", layout.words(index)):
            # Of two clocks, the plant's own.
            found |= {index: -1} if _holds_dates(layout.samples(index)) else {}
    return found


def _names(inquiry: Inquiry, line: str, column: WantedColumn) -> list[str]:
    """The line without its brackets or unit, whatever else the brackets hold."""
    outside = re.sub(r"[(\[（].*?[)\]）]", " ", line)
    if column.kind != "number":
        return [squeezed(line), squeezed(re.sub(r"(?i)(?:utc|gmt|local[e]?)(?![a-z]).*", "", outside))]
    whole = [] if "%" in line else [squeezed(line)]
    return [*whole, re.sub(r" (?:en|in)$", "", inquiry.layout.line_heading(outside, column).name).replace(" ", "")]


def _take_by_own_name(inquiry: Inquiry, column: WantedColumn) -> None:
    own, layout = {*map(squeezed, spellings_of(column)[:_OWN_SPELLINGS])}, inquiry.layout
    named = (name for index in inquiry.unused() for name in _names(inquiry, layout.headers[index], column))
    if column.name == inquiry.wanted.dated_by or own.intersection(named):
        _take_by_alias(inquiry, column)


def _take_by_alias(inquiry: Inquiry, column: WantedColumn) -> None:
    ranks = _ranks(inquiry, column)
    best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
    if column.kind == "number" and len(best) > 1:
        best = _likeliest(inquiry, column, best)
    if len(best) == 1 or (best and column.indicative):
        inquiry.columns[column.name] = best[0]
    elif best and (column.kind != "words" or column.needed or column.options or column.completes_another):
        ask_for_column(inquiry, column.name, among=best)
    elif best:
        inquiry.columns[column.name] = max(best, key=lambda index: len({*inquiry.layout.samples(index)}))


def _likeliest(inquiry: Inquiry, column: WantedColumn, indexes: list[int]) -> list[int]:
    """Without those that plainly hold something else: words, money, another kind of unit, or the energy."""
    indexes = [i for i in indexes if inquiry.layout.holds_figures(i) or not inquiry.layout.samples(i)] or indexes
    headings = {index: inquiry.layout.heading(index, column) for index in indexes}
    units = {index: heading.unit or heading.unknown for index, heading in headings.items()}
    indexes = [index for index in indexes if not units[index] or column.takes(units[index])] or indexes
    if any(units[index] for index in indexes):
        indexes = [index for index in indexes if units[index] or headings[index].name != "amount"]
    if all(units[index] for index in indexes) and inquiry.wanted.fuel:
        indexes = [index for index in indexes if _is_of_own_kind(inquiry, column, units[index])] or indexes
    return indexes


def _is_of_own_kind(inquiry: Inquiry, column: WantedColumn, unit: str) -> bool:
    return bool(column.units) and inquiry.wanted.units.factor(unit, column.units[0]) is not None


def _take_by_likeness(inquiry: Inquiry, column: WantedColumn) -> None:
    """A header such as "Volume facturé (m³)": a unit that fits, and no word that could change the meaning."""
    if column.kind != "number" or column.indicative:
        return
    found = [index for index in inquiry.unused() if _is_alike(inquiry, index, column)]
    others = [each for name, each in inquiry.wanted.inputs.items() if each is not column and _is_open(inquiry, name)]
    if not (inquiry.wanted.fuel and column.name in inquiry.wanted.one_of[:2]):
        found = [i for i in found if not any(o.kind == "number" and _is_alike(inquiry, i, o) for o in others)]
    if len(found) == 1:
        inquiry.columns[column.name] = found[0]


def _is_alike(inquiry: Inquiry, index: int, column: WantedColumn) -> bool:
    heading, wanted = inquiry.layout.heading(index, column), inquiry.wanted
    if not inquiry.layout.holds_figures(index):
        return False
    if not heading.unit:
        # Such as "Usage/Quantity", or "Billed usage" beside its column of units.
        names = {word for word in heading.words if not vocabulary.BILLED.fullmatch(word)}
        return len(heading.words) > 1 and bool(names) and names <= {*map(fold, spellings_of(column))} - {"amount"}
    words, is_fuel = words_beyond_name(heading, column), bool(wanted.fuel) and column.name in wanted.one_of[:2]
    if words is None and not is_fuel:
        # Such as "tCO2", whose unit names the input.
        return (
            not heading.words
            and column.adds_up
            and column.name in squeezed(heading.unit)
            and column.takes(heading.unit)
        )
    if is_fuel and (heading.unit.lower().endswith("wh") or vocabulary.fuels_in(heading.name) - inquiry.own_fuels):
        return False
    rest = vocabulary.without_fuels(" ".join(heading.words if words is None else words), inquiry.own_fuels)
    rest = vocabulary.PLAIN_WORDS.sub(" ", rest).replace(str(wanted.year), " ")
    if not column.adds_up or "/" in heading.unit:
        rest = re.sub(r"\b(?:moyen(?:ne)?|moy|mean|average|avg)\b", " ", rest)
    if rest.strip():
        return False
    return _is_of_own_kind(inquiry, column, heading.unit) if is_fuel else column.takes(heading.unit)


def _take_both_ends(inquiry: Inquiry) -> None:
    """Where two columns plainly bound the periods, no other date matters."""
    layout, names = inquiry.layout, (inquiry.wanted.dated_by, inquiry.wanted.ended_by)
    if not all(name and _is_open(inquiry, name) for name in names):
        return
    first, last = (
        [
            index
            for index in inquiry.unused()
            if words.search(layout.words(index)) and _holds_dates(layout.samples(index))
        ]
        for words in (vocabulary.FIRST_DAY, vocabulary.LAST_DAY)
    )
    if len(first) == len(last) == 1 and first != last:
        inquiry.columns |= {names[0]: first[0], names[1]: last[0]}


def _drop_unrelated_end(inquiry: Inquiry) -> None:
    """Beside a column of months, the day of the reading bounds nothing."""
    start, end = inquiry.wanted.dated_by, inquiry.wanted.ended_by
    if start in inquiry.columns and end in inquiry.columns and not inquiry.reference.columns.get(end):
        first, last = (inquiry.layout.words(inquiry.columns[name]) for name in (start, end))
        if not vocabulary.FIRST_DAY.search(first) and not vocabulary.LAST_DAY.search(last):
            del inquiry.columns[end]


def _take_the_only_dates(inquiry: Inquiry) -> None:
    layout, wanted = inquiry.layout, inquiry.wanted
    if not wanted.dated_by or not layout.header_row or not _is_open(inquiry, wanted.dated_by):
        return
    if wanted.ended_by in inquiry.columns:
        return
    hours = inquiry.columns.get(HOUR.name) if wanted.is_timed and HOUR.name not in inquiry.reference.columns else None
    if hours is not None and _holds_dates(layout.samples(hours)):
        # Under "Hour ending", each cell may have its day too.
        del inquiry.columns[HOUR.name]
    dated = [index for index in inquiry.unused() if _holds_dates(layout.samples(index))]
    if len(dated) == 1 and not vocabulary.OTHER_DATES.search(layout.words(dated[0])):
        is_end = wanted.ended_by and vocabulary.ENDING.search(layout.words(dated[0]))
        inquiry.columns[wanted.ended_by if is_end else wanted.dated_by] = dated[0]


def _holds_dates(samples: list[str]) -> bool:
    samples = samples[:_DATES_SAMPLED]
    return holds_periods(samples) or holds_quarters(samples) or sum(map(is_date, samples)) * 2 > len(samples)


def _ask_for_the_rest(inquiry: Inquiry) -> None:
    wanted = inquiry.wanted
    needed = [name for name, column in wanted.inputs.items() if column.needed]
    if wanted.dated_by in wanted.inputs and wanted.ended_by not in inquiry.columns:
        needed = [wanted.dated_by, *needed]
    settled = {*needed, *inquiry.columns, *(name for name in wanted.one_of if inquiry.has_asked(f"columns.{name}"))}
    if wanted.one_of and not settled.intersection(wanted.one_of):
        needed.append(wanted.one_of[0])
    for name in needed:
        if name not in inquiry.columns:
            ask_for_column(inquiry, name)
