"""The unit of each column of figures, wherever the file states it: header, title, note, column or number format."""

import re
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from itertools import islice

from apps.common.folding import fold
from apps.common.tabular.cells import Formatted, as_text
from apps.common.tabular.numbers import NO_VALUE
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body, filled_down
from apps.common.tabular.tables.comments import header_comment
from apps.common.tabular.tables.headings import (
    Heading,
    declared_units,
    is_surely_a_unit,
    multiplied,
    read_heading,
    read_note,
    squeezed,
    units_in_title,
)
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.layout import MOST_COLUMNS_SEARCHED
from apps.common.tabular.tables.matching import words_beyond_name
from apps.common.tabular.tables.temperatures import stated_temperatures, temperatures_in
from apps.common.tabular.tables.times import dates_of, step_of, usual_step
from apps.common.tabular.tables.wanted import UNIT, WantedColumn
from apps.common.text import Text

_ROWS_TIMED = 5000
_OF_NO_AMOUNT = (vocabulary.EQUIPMENT, vocabulary.MONEY, vocabulary.OTHER_MEASURES)

WHICH_UNIT = Text("In what unit is column “{title}”? {why}", "Quelle est l’unité de la colonne « {title} »? {why}")
WHICH_UNIT_IS = Text(
    "What unit is “{unit}”, in column “{title}”? {why}",
    "Quelle unité est « {unit} », dans la colonne « {title} »? {why}",
)
MAY_BE_A_UNIT = Text(
    "“{words}” may be a unit, and is not understood.", "« {words} » est peut-être une unité, qui n’est pas comprise."
)
SAYS_SEVERAL = Text("The file says {units}.", "Le fichier indique {units}.")
MENTIONS = Text("A title or a note says {units}.", "Un titre ou une note indique {units}.")
COMMENTED = Text("A comment on its header says “{words}”.", "Un commentaire sur son en-tête indique « {words} ».")
MAY_BE_CARBON = Text(
    "Its header may mean carbon (C) rather than CO₂.", "Son en-tête désigne peut-être du carbone (C) plutôt que du CO₂."
)
ONLY_A_MULTIPLIER = Text("The file gives a multiplier, but no unit.", "Le fichier donne un multiple, mais pas d’unité.")
SHOWN_DIVIDED = Text(
    "Its format shows each number divided by {scale}, but the number stored is the one that is read.",
    "Son format affiche chaque nombre divisé par {scale}, mais c’est le nombre enregistré qui est lu.",
)
SOME_ROWS_LACK_IT = Text("Some rows give no unit.", "Des lignes ne donnent pas d’unité.")
MAY_BE_A_RATE = Text(
    "Its header speaks of an amount for each day or hour, but the rows cover another period.",
    "Son en-tête parle d’une quantité par jour ou par heure, mais les lignes couvrent une autre période.",
)
MAY_BE_A_SHARE = Text(
    "It gives none, and beside a column of flows it may be a concentration.",
    "Elle n’en donne pas et, à côté d’une colonne de débits, il peut s’agir d’une concentration.",
)
PRICED_IN = Text(
    "It gives none, and the price is for each “{unit}”.", "Elle n’en donne pas, et le prix est par « {unit} »."
)
VOLUMES_ARE_AT = Text(
    "It gives none, and the volumes are at {temperature}.", "Elle n’en donne pas, et les volumes sont à {temperature}."
)
FROM_TITLE = Text(
    "Column “{title}” is read in {unit}, as a title says.", "La colonne « {title} » est lue en {unit}, selon un titre."
)


def settle_unit(inquiry: Inquiry, body: Body, name: str) -> list[str] | None:
    """Notes the column's unit, or asks for it. Where the rows have units of their own, gives each row's."""
    column, given = inquiry.wanted.columns[name], inquiry.reference.units.get(name)
    if column.indicative:
        return None
    heading = inquiry.heading(name)
    by_row = _from_column(inquiry, body, name, heading) or _from_formats(inquiry, body, name, heading)
    stated = {unit for unit, cell in zip(by_row, body.columns[inquiry.columns[name]], strict=False) if cell.strip()}
    inquiry.stated_units[name] = " ".join([heading.unit, *sorted(stated), *(h.unit for h, _ in _titles(inquiry, name))])
    if stated and "" not in stated:
        unit = min(stated) if len(stated) == 1 else ""
    elif given is not None:
        unit = given.strip()
    else:
        unit = _from_words(inquiry, body, name, heading)
        if stated - {"", unit} and not unit and not _is_own(inquiry, column, stated - {""}):
            _ask(inquiry, name, SOME_ROWS_LACK_IT, stated)
    if given is None and len(stated) <= 1:
        unit = _as_the_volume(inquiry, column, unit)
    if unit:
        inquiry.units[name] = unit = _for_each_row(inquiry, body, column, unit)
        if (misfit := column.misfit(unit)) and not (unit in stated and name in inquiry.unit_columns):
            _ask(inquiry, name, misfit.why, misfit.meanings or _simpler(inquiry, unit))
    return by_row if len(stated) > 1 else None


def _ask(inquiry: Inquiry, name: str, why: Text, likely: Iterable[str] = ()) -> None:
    if name not in inquiry.reference.units or inquiry.units.get(name):
        text = WHICH_UNIT.format(title=inquiry.title(name), why=why)
        answers = [answer(label, units={name: unit}) for unit, label in _offered(inquiry, name, likely).items()]
        inquiry.ask(f"units.{name}", text, answers, [inquiry.columns[name]], typed=True)


def _offered(inquiry: Inquiry, name: str, likely: Iterable[str]) -> dict[str, Text]:
    column = inquiry.wanted.columns[name]
    own = [unit or "fraction" for unit in column.units] + ["%"] * ("" in column.units)
    misfits = {unit: column.misfit(unit) for unit in likely if unit}
    meant = [each for unit, misfit in misfits.items() for each in (misfit.meanings if misfit else [unit])]
    return {unit: inquiry.wanted.units.label(unit) for unit in [*meant, *own] if not column.misfit(unit)}


def _simpler(inquiry: Inquiry, unit: str) -> list[str]:
    """Without its last words, which may be what is refused."""
    words = unit.split()
    return [each for n in range(len(words) - 1, 0, -1) if inquiry.wanted.units.is_unit(each := " ".join(words[:n]))][:1]


def _is_own(inquiry: Inquiry, column: WantedColumn, units: Iterable[str]) -> bool:
    return bool(column.units) and all(inquiry.wanted.units.factor(unit, column.units[0]) == 1 for unit in units)


def _for_each_row(inquiry: Inquiry, body: Body, column: WantedColumn, unit: str) -> str:
    """Without what changes nothing: on monthly rows, m³ a month are m³."""
    if column.units[:1] == ("kL",) and column.misfit(unit):
        # A liquid is always billed at 15 °C, and its volume is taken as it is.
        unit = re.sub(r"[ (,]*(?:à|at|@) ?15 ?° ?C\)?", "", unit)
    amount, period = inquiry.wanted.units.split_rate(unit)
    if not period or not column.adds_up or not column.misfit(unit):
        return unit
    return amount if period in ("period", step_of(body) if inquiry.wanted.dated_by else "year") else unit


def _from_column(inquiry: Inquiry, body: Body, name: str, heading: Heading) -> list[str]:
    if name not in inquiry.unit_columns:
        return []
    index, column = inquiry.unit_columns[name], inquiry.wanted.columns[name]
    answered, units = inquiry.reference.values.get(UNIT.name, {}), {}
    for cell in body.distinct(index):
        written = "" if as_text(cell).casefold() in NO_VALUE else as_text(cell)
        unit = answered.get(written, written)
        if unit and not inquiry.wanted.units.is_unit(unit):
            read = read_heading(unit, inquiry.wanted.units)
            unit = (
                read.unit if len(read.units) == 1 and not read.unknown and not re.search(r"[0-9]", read.name) else unit
            )
        units[cell] = unit = _for_each_row(inquiry, body, column, multiplied(unit, heading.multiplier)) if unit else ""
        if unit and column.misfit(unit) and name in inquiry.reference.units and len(body.distinct(index)) == 1:
            # The filer has said what this column's unit is.
            units[cell] = ""
        elif unit and (misfit := column.misfit(unit)) and len(inquiry.questions) < 5:
            answers = [
                answer(label, values={UNIT.name: {written: meant}})
                for meant, label in _offered(inquiry, name, misfit.meanings).items()
            ]
            text = WHICH_UNIT_IS.format(unit=written[:40], title=inquiry.layout.titles[index], why=misfit.why)
            inquiry.ask(f"values.{UNIT.name}.{written}", text, answers, [index], typed=True)
    by_row = [*map(units.__getitem__, body.columns[index])]
    return filled_down(by_row) if body.is_grouped(index) and not heading.unit else by_row


def _from_formats(inquiry: Inquiry, body: Body, name: str, heading: Heading) -> list[str]:
    if not inquiry.layout.sheet.formats or name in inquiry.reference.units:
        return []
    cells, column = body.columns[inquiry.columns[name]], inquiry.wanted.columns[name]
    units = {}
    for shown in {cell.number_format for cell in cells if isinstance(cell, Formatted)}:
        read = read_note(shown.words, inquiry.wanted.units) if shown.words else Heading()
        if shown.scale > 1 and (read.units or heading.units or heading.multiplier > 1):
            if not _is_own(inquiry, column, [each.unit for each in (read, heading) if each.units]):
                _ask(inquiry, name, SHOWN_DIVIDED.format(scale=Decimal(shown.scale)), [heading.unit, read.unit])
        elif shown.scale == 1 and (read.unknown or (read.multiplier > 1 and not read.units)):
            _ask(inquiry, name, MAY_BE_A_UNIT.format(words=shown.words[:40]), [heading.unit])
        elif read.unit and heading.unit and inquiry.wanted.units.factor(read.unit, heading.unit) != 1:
            _ask(inquiry, name, SAYS_SEVERAL.format(units=quoted([heading.unit, read.unit])), [heading.unit, read.unit])
        elif read.unit and not heading.unit:
            units[shown] = multiplied(read.unit, heading.multiplier)
    return [units.get(cell.number_format, "") if isinstance(cell, Formatted) else "" for cell in cells] if units else []


def _from_words(inquiry: Inquiry, body: Body, name: str, heading: Heading) -> str:
    column, words = inquiry.wanted.columns[name], inquiry.wanted.units
    units = [unit for unit in heading.units if unit == heading.units[0] or words.factor(unit, heading.units[0]) != 1]
    if heading.unknown:
        _ask(inquiry, name, MAY_BE_A_UNIT.format(words=heading.unknown[:40]), [heading.unit])
    elif len(units) > 1:
        _ask(inquiry, name, SAYS_SEVERAL.format(units=quoted(units)), units)
    unit = _with_titles(inquiry, name, heading)
    comment, others = header_comment(inquiry, name, unit)
    if others:
        _ask(inquiry, name, COMMENTED.format(words=comment[:80]), [*others, unit])
    if as_carbon := _as_carbon(inquiry, column, heading, unit):
        _ask(inquiry, name, MAY_BE_CARBON, [as_carbon, unit])
    is_an_amount = column.adds_up and not words.split_rate(unit)[1] and inquiry.wanted.dated_by
    if is_an_amount and (period := _period_of_a_rate(inquiry, body, heading, unit)):
        _ask(inquiry, name, MAY_BE_A_RATE, [f"{unit or ''.join(column.units[:1])}/{period}", unit])
    if not unit and column.adds_up and inquiry.wanted.is_timed and _has_unused_flow(inquiry):
        _ask(inquiry, name, MAY_BE_A_SHARE)
    if not unit and column.adds_up and column.units and (priced := _priced_in(inquiry, column)):
        _ask(inquiry, name, PRICED_IN.format(unit=priced), [priced])
    return unit


def _period_of_a_rate(inquiry: Inquiry, body: Body, heading: Heading, unit: str) -> str:
    """The hour or the day that an amount may be for, where the rows cover another period."""
    period = next((period for period, said in vocabulary.PERIODS.items() if said.search(heading.name)), "")
    if period and step_of(body) not in (period, ""):
        return period
    # With no unit at all, the stack's method asks.
    if not inquiry.wanted.is_timed or not unit:
        return ""
    is_said = period == "h" or vocabulary.RATE.search(heading.name) or vocabulary.AVERAGE.search(heading.name)
    titles = fold(" ".join(inquiry.layout.lines_above))
    is_said = is_said or vocabulary.PERIODS["h"].search(titles)
    if not is_said and not (vocabulary.AVERAGE.search(titles) and step_of(body) == "d"):
        return ""
    return "" if usual_step(islice(dates_of(body), _ROWS_TIMED)) in (timedelta(), timedelta(hours=1)) else "h"


def _as_carbon(inquiry: Inquiry, column: WantedColumn, heading: Heading, unit: str) -> str:
    """The unit of carbon that a column of CO₂ may be in. Beside a column B, C is only a name."""
    words = vocabulary.PLAIN_WORDS.sub(" ", heading.name).split()
    if not column.adds_up or not (words == ["c"] or vocabulary.CARBON.fullmatch(" ".join(words))):
        return ""
    if words == ["c"] and any("b" in fold(title).split() for title in inquiry.layout.titles[:MOST_COLUMNS_SEARCHED]):
        return ""
    unit = unit or "".join(column.units[:1])
    return f"{unit} C" if column.convert(f"{unit} C") not in (None, column.convert(unit)) else ""


def _priced_in(inquiry: Inquiry, column: WantedColumn) -> str:
    """Beside a price by the litre, a bare amount is likely in litres."""
    headers = [inquiry.layout.headers[i] for i in inquiry.unused() if vocabulary.MONEY.search(inquiry.layout.words(i))]
    units = [unit for header in headers for unit in re.findall(r"(?:/ ?|\bpar |\bper )(\w+)", header)]
    return next((unit for unit in units if inquiry.wanted.units.factor(unit, column.units[0]) not in (None, 1)), "")


def _has_unused_flow(inquiry: Inquiry) -> bool:
    names = (inquiry.layout.heading(index).name for index in inquiry.unused())
    return any(vocabulary.FLOW.search(name) and not vocabulary.fuels_in(name) - {"gas"} for name in names)


def _titles(inquiry: Inquiry, name: str) -> list[tuple[Heading, bool]]:
    """What the words around the table say that could be about this column, and whether they plainly say it."""
    layout, column, found = inquiry.layout, inquiry.wanted.columns[name], []
    for lines, is_title in ((layout.lines_above[-20:], True), ([*inquiry.lines_below, layout.sheet.name], False)):
        for line in lines:
            words = Heading(fold(line[:200]).split())
            named = [
                each for each in inquiry.amounts if words_beyond_name(words, inquiry.wanted.columns[each]) is not None
            ]
            if named and name not in named and not column.adds_up:
                continue
            for said, is_plain in units_in_title(line, inquiry.wanted.units):
                is_scale = column.adds_up and (said.unknown or said.multiplier > 1)
                if (column.adds_up or is_plain) and column.takes(said.unit) if said.units else is_scale:
                    found.append((said, is_plain and is_title and bool(column.units)))
    return found


def _lone_scale(inquiry: Inquiry) -> str:
    """A "k" in a title or a note, unless it names a boiler, or is said of a cost or a temperature."""
    for line in [*inquiry.layout.lines_above[-20:], *inquiry.lines_below]:
        if scale := vocabulary.LONE_SCALE.search(line[:200]):
            before = fold(line[: scale.start()]).split()[-1:]
            if not any(each.search(word) for word in before for each in _OF_NO_AMOUNT):
                return scale[0].strip()
    return ""


def _left_over(inquiry: Inquiry, column: WantedColumn, has_a_unit: bool) -> str:
    """What a title or a note gives as a unit that the column cannot take, or as a scale that is not understood."""
    words = inquiry.wanted.units
    for line in [*inquiry.layout.lines_above[-20:], *inquiry.lines_below]:
        if scale := vocabulary.EXPONENT.search(line[:200]):
            return scale[0]
        if has_a_unit or any(each.search(fold(line[:200])) for each in (vocabulary.NO_AMOUNT, vocabulary.MONEY)):
            continue
        for text in declared_units(line):
            said = read_note(text, words)
            if (said.units and not column.takes(said.unit)) or (said.unknown and is_surely_a_unit(said.unknown)):
                return text
        for said, _ in units_in_title(line, words):
            amount, period = words.split_rate(said.unit)
            if period in ("min", "h", "d") and column.takes(amount) and not column.takes(said.unit):
                return said.unit
            if column.units[0] == "m³" and vocabulary.GAS_VOLUME.search(squeezed(said.unknown)):
                return said.unknown
    return ""


def _with_titles(inquiry: Inquiry, name: str, heading: Heading) -> str:
    column, words, titles = inquiry.wanted.columns[name], inquiry.wanted.units, _titles(inquiry, name)
    scale = max([heading.multiplier, *(said.multiplier for said, _ in titles if not said.units)])
    said = {multiplied(each.unit, scale): is_plain for each, is_plain in titles if each.units}
    if column.adds_up and column.units and scale == 1 and (lone := _lone_scale(inquiry)):
        unit = heading.unit or min(said, default=column.units[0])
        _ask(inquiry, name, MAY_BE_A_UNIT.format(words=lone), [multiplied(unit, 1000), unit])
    if heading.units:
        # A title that merely names another unit is about another column.
        rivals = [unit for unit in said if words.factor(unit, heading.unit) in (1000, 1_000_000) and said[unit]]
        rivals += [multiplied(heading.unit, scale)] if scale > heading.multiplier else []
        if rivals and (scale > heading.multiplier or _is_own(inquiry, column, [heading.unit])):
            _ask(inquiry, name, MENTIONS.format(units=quoted(rivals)), [*rivals, heading.unit])
        return _with_temperature(inquiry, column, heading.unit)
    unknown = next((each.unknown for each, is_plain in titles if each.unknown and (is_plain or each.units)), "")
    unknown = unknown or (_left_over(inquiry, column, bool(said)) if column.adds_up and column.units else "")
    if unknown:
        _ask(inquiry, name, MAY_BE_A_UNIT.format(words=unknown[:40]))
    elif scale > 1 and not said:
        _ask(inquiry, name, ONLY_A_MULTIPLIER, [multiplied(unit, scale) for unit in column.units])
    elif said and not _is_own(inquiry, column, said):
        if len(said) == 1 and all(said.values()):
            inquiry.notes.append(FROM_TITLE.format(title=inquiry.title(name), unit=min(said)))
            return _with_temperature(inquiry, column, min(said))
        _ask(inquiry, name, MENTIONS.format(units=quoted([*said])), said)
    return _with_temperature(inquiry, column, min(said, default="")) if _is_own(inquiry, column, said) else ""


def _with_temperature(inquiry: Inquiry, column: WantedColumn, unit: str) -> str:
    """As in "Volumes corrigés à 15 °C", above or below the table."""
    if not column.adds_up or "°" in unit or not (base := unit or "".join(column.units[:1])):
        return unit
    said = [f"{base} at {each}" for each in stated_temperatures(inquiry, column.name)]
    said = [each for each in said if not column.misfit(each)]
    if len({column.convert(each) for each in said}) > 1:
        _ask(inquiry, column.name, MENTIONS.format(units=quoted(said)), said)
    return said[0] if said else unit


def _as_the_volume(inquiry: Inquiry, column: WantedColumn, unit: str) -> str:
    """A bill's heat value is for its own cubic metre. Were only the volume converted, the energy would change."""
    volume = inquiry.units.get(inquiry.summed[0], "")
    is_per_volume = inquiry.wanted.fuel and column.units and column.units[0].endswith("/m³")
    if not is_per_volume or temperatures_in(unit) or not (temperature := "".join(temperatures_in(volume)[:1])):
        return unit
    if column.convert(f"{column.units[0]} at {temperature}") == column.convert(column.units[0]):
        return unit
    if not unit:
        likely = [f"{each} at {temperature}" for each in ("MJ/m³", column.units[0])]
        _ask(inquiry, column.name, VOLUMES_ARE_AT.format(temperature=temperature), likely)
    return stated if unit and not column.misfit(stated := f"{unit} at {temperature}") else unit
