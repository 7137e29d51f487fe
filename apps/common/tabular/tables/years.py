"""The year of rows that do not give it, such as months alone, and the rows of other years."""

import re
from collections.abc import Sequence
from itertools import pairwise

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.dates import is_date, read_dates
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.wanted import YEAR
from apps.common.text import Text

_PART_OF_A_DATE = deferred(r"\s*(?:[0-9]{1,2}|[^0-9\s]+)\s*")
_WHOLE_DATE = deferred(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}")
_MOST_MISTYPED = 3

OTHER_YEARS = Text("Rows of other years", "Lignes d’autres années")
WHICH_YEAR = Text(
    "The rows give no year, and the file says {said}. Of what year are they?",
    "Les lignes ne donnent pas d’année, et le fichier indique {said}. De quelle année sont-elles?",
)
PAST_DECEMBER = Text(
    "The months go on past December, and the rows do not say in what year. Of what year are they?",
    "Les mois se poursuivent après décembre, sans que les lignes disent en quelle année. De quelle année sont-ils?",
)
ALL_OF = Text("All of {year}", "Toutes de {year}")
FROM_YEAR = Text(
    "They begin in {year}, and go on into {next}", "Elles commencent en {year} et se poursuivent en {next}"
)
IS_IT_THE_YEAR = Text(
    "Column “{title}” holds years, such as {years}. Does it give each row’s year?",
    "La colonne « {title} » contient des années, comme {years}. Donne-t-elle l’année de chaque ligne?",
)
MAY_BE_MISTYPED = Text(
    "Some rows stand in order among those of {year}, but give another year: {rows}. If it is a slip, correct it in "
    "the file.",
    "Des lignes se suivent avec celles de {year}, mais donnent une autre année : {rows}. S’il s’agit d’une erreur, "
    "corrigez-la dans le fichier.",
)
OF_ANOTHER_YEAR = Text("They are of another year", "Elles sont d’une autre année")
GIVES_THE_YEAR = Text("Yes: keep only the rows of {year}", "Oui : garder seulement les lignes de {year}")
IS_SOMETHING_ELSE = Text("No: leave this column out", "Non : écarter cette colonne")


def lacks_year(cell: str) -> bool:
    return bool(_PART_OF_A_DATE.fullmatch(cell)) and (cell.strip().isdigit() or is_date(cell))


def years_of_rows(inquiry: Inquiry, body: Body, months: Sequence[str] = ()) -> list[str]:
    """From the filer's answer, a column of years, or else the report year if nothing in the file says otherwise."""
    reference, year = inquiry.reference, inquiry.wanted.year
    turns = _turns_of_the_year(inquiry, body, months)
    if reference.first_year:
        running = reference.first_year
        return [str(running := running + (at in turns)) for at in range(len(body))]
    if reference.year:
        return [str(reference.year)] * len(body)
    has_column = YEAR.name in inquiry.columns and YEAR.name not in inquiry.wanted.inputs
    if not has_column and _ask_about_columns(inquiry, body, any_header=bool(months)):
        return [str(year)] * len(body)
    years = [*map(_year_in, body.columns[inquiry.columns[YEAR.name]])] if has_column else [str(year)] * len(body)
    if any(years[at] == years[at - 1] for at in turns):
        answers = [answer(FROM_YEAR.format(year=first, next=first + 1), first_year=first) for first in (year - 1, year)]
        inquiry.ask("year", PAST_DECEMBER, [*answers, answer(ALL_OF.format(year=year), year=year)])
    elif not has_column:
        _ask_about_titles(inquiry)
    return years


def of_the_year(inquiry: Inquiry, body: Body) -> list[bool] | None:
    """For each row, whether any of its days is in the report year. None if all are."""
    year, starts, ends = inquiry.wanted.year, body.derived.get("starts"), body.derived.get("ends")
    if starts is None:
        return [not each.isdigit() or int(each) == year for each in years_of_rows(inquiry, body)]
    if body.years == {year}:
        return None
    if ends is None:
        others = {start for start in {*starts} if start and start.year != year}
        return [start not in others for start in starts] if others else None
    periods = [[day.year for day in days if day] for days in zip(starts, ends, strict=True)]
    return [not years or min(years) <= year <= max(years) for years in periods]


def ask_about_stray_years(inquiry: Inquiry, body: Body) -> None:
    """A delivery whose year was mistyped would be left out, and no gap would show it."""
    year, starts = inquiry.wanted.year, body.derived.get("starts") or []
    if not all(starts) or len(others := [at for at, day in enumerate(starts) if day.year != year]) > _MOST_MISTYPED:
        return
    numbers = []
    for at in [at for at in others if 0 < at < len(starts) - 1]:
        days = [(day.month, day.day) for day in starts[at - 1 : at + 2]]
        if starts[at - 1].year == starts[at + 1].year == year and sorted(days)[1] == days[1]:
            numbers.append(body.numbers[at])
    if numbers:
        text = MAY_BE_MISTYPED.format(year=year, rows=inquiry.row_names(numbers))
        inquiry.ask("rows:year", text, [answer(OF_ANOTHER_YEAR, confirmed=["rows:year"])], rows=numbers)


def _years_in(cell: str) -> list[str]:
    short = re.fullmatch(r"\s*(?:[A-Z]{2} ?|')?([0-9]{2})\s*", cell)
    return [f"20{short[1]}"] if short else vocabulary.YEAR.findall(cell)


def _year_in(cell: str) -> str:
    years = _years_in(cell)
    is_fiscal = re.fullmatch(r"\D*[0-9]{4} ?[-/–] ?[0-9]{2,4}\s*", cell)
    return years[0] if len(years) == 1 and not is_fiscal else cell.strip()


def _turns_of_the_year(inquiry: Inquiry, body: Body, months: Sequence[str]) -> set[int]:
    """The positions of each January that follows a December of the same meter or material."""
    days = read_dates([cell for cell in dict.fromkeys(months) if lacks_year(cell)], "", 2000, "ymd").moments
    dated = [(at, days[cell].month) for at, cell in enumerate(months) if cell in days]
    is_descending = [month for _, month in dated[:2]] == [12, 11]
    timing = {inquiry.columns.get(name) for name in (inquiry.wanted.dated_by, YEAR.name, "month", "hour")}
    labels = [
        body.columns[index]
        for index in body.labels - timing
        if not inquiry.layout.holds_figures(index) or index in inquiry.columns.values()
        if len(body.distinct(index)) * 2 <= len(body)
    ]
    return {
        at
        for (before, last), (at, month) in pairwise(dated)
        if (last, month) == (12, 1) and not is_descending
        if dated[0][1] != 1 or all(cells[before] == cells[at] or not cells[at].strip() for cells in labels)
    }


def _ask_about_columns(inquiry: Inquiry, body: Body, any_header: bool) -> bool:
    layout, year = inquiry.layout, inquiry.wanted.year
    for index in inquiry.unused():
        is_named = bool(vocabulary.YEAR_NAMES.fullmatch(layout.words(index)))
        if index not in body.columns or not (any_header or is_named) or len(body.distinct(index)) > 400:
            continue
        cells = [cell for cell in body.distinct(index) if cell.strip() and not vocabulary.TOTAL.search(fold(cell))]
        found = [_years_in(cell) if is_named else vocabulary.YEAR.findall(cell) for cell in cells]
        years = sorted({each for some in found for each in some})
        are_years = is_named or (len(cells) <= 10 and all(len(cell) <= 12 and not is_date(cell) for cell in cells))
        if cells and all(found) and are_years and years != [str(year)]:
            title = layout.titles[index]
            answers = [
                answer(GIVES_THE_YEAR.format(year=year), columns={YEAR.name: title}),
                answer(IS_SOMETHING_ELSE, ignore_columns=[title]),
            ]
            text = IS_IT_THE_YEAR.format(title=title, years=Text.join(years[:3]))
            inquiry.ask(f"columns.{YEAR.name}", text, answers, [index])
            return True
    return False


def _ask_about_titles(inquiry: Inquiry) -> None:
    """The nearest words that name a year decide: the headers, then the titles, then the sheet's name."""
    layout, year = inquiry.layout, inquiry.wanted.year
    used = [inquiry.columns[name] for name in [*inquiry.summed, inquiry.wanted.dated_by] if name in inquiry.columns]
    headers = [line for index in used for line in [*layout.lines(index), *layout.unit_notes[index]]]
    totals = [line for line in inquiry.lines_below if vocabulary.TOTAL.match(fold(line))]
    for lines in (headers, layout.lines_above, [layout.sheet.name], totals):
        said = {line: years for line in lines if (years := _years_named(line, year))}
        years = [*dict.fromkeys(each for some in said.values() for each in some)]
        # "2016, against 2015" is of 2016. "2015-2016" may not be.
        if years and not any(some[0] == year for some in said.values()):
            answers = [answer(ALL_OF.format(year=each), year=each) for each in dict.fromkeys([*years, year])]
            inquiry.ask("year", WHICH_YEAR.format(said=quoted([*said])), answers)
        if years:
            return


def _years_named(line: str, year: int) -> list[int]:
    """Without the day on which the file was made: one date alone, or a month of the next year."""
    if len(_WHOLE_DATE.findall(line)) < 2:
        line = _WHOLE_DATE.sub("", line)
    words = vocabulary.PRINTED.split(fold(line))[0]
    if sum(map(is_date, words.split())) == 1:
        words = re.sub(rf"\w+ {year + 1}", lambda found: "" if is_date(found[0]) else found[0], words)
    years = vocabulary.YEAR.findall(re.sub(r"\b(?:fy|af) ?([0-9]{2})\b", r"20\1", words))
    if not years and vocabulary.LAST_YEAR.search(words) and not vocabulary.COMPARED.search(words):
        return [year - 1]
    return [each for each in map(int, years) if abs(each - year) <= 15]
