"""A file that says it is of another fuel, gas, or basis of heat or volume than the source's."""

import re
from collections.abc import Sequence

from apps.common.folding import fold
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.headings import spellings_of
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.rivals import NO, YES
from apps.common.text import Text

_LONGEST_LABEL = 4

ANOTHER_FUEL = Text(
    "The file says {labels}, but this source burns: {fuel}. Is it the right file and column?",
    "Le fichier indique {labels}, mais cette source brûle : {fuel}. Est-ce le bon fichier et la bonne colonne?",
)
SAME_FUEL = Text("Yes, it is this source’s fuel", "Oui, c’est le combustible de cette source")
ANOTHER_GAS = Text(
    "The file says {labels}, and column “{title}” names no gas. Does it really hold “{label}”?",
    "Le fichier indique {labels}, et la colonne « {title} » ne nomme aucun gaz. Contient-elle bien « {label} »?",
)
LOWER_BASIS = Text(
    "The file says “{words}”. Is column “{title}” really based on the higher heat value?",
    "Le fichier indique « {words} ». La colonne « {title} » repose-t-elle bien sur le pouvoir calorifique supérieur?",
)
NOT_CORRECTED = Text(
    "The file says “{words}”. If column “{title}” is not corrected for pressure and temperature, give the corrected "
    "volumes in the file.",
    "Le fichier indique « {words} ». Si la colonne « {title} » n’est pas corrigée selon la pression et la température, "
    "donnez les volumes corrigés dans le fichier.",
)
ARE_CORRECTED = Text("These volumes are corrected", "Ces volumes sont corrigés")


def names_fuels(inquiry: Inquiry, index: int, labels: Sequence[str]) -> bool:
    words = inquiry.layout.words(index)
    if not inquiry.wanted.fuel or vocabulary.SUPPLIERS.search(words) or inquiry.layout.holds_figures(index):
        return False
    if vocabulary.FUEL_NAMES.fullmatch(words):
        return True
    # Oil of no stated grade is the source's.
    families = [
        each | inquiry.own_fuels if each == {"oil"} <= inquiry.own_fuels else each
        for each in map(vocabulary.fuels_in, labels)
    ]
    is_brief = all(len(label.split()) <= _LONGEST_LABEL for label in labels) and all(families)
    is_remark = vocabulary.REMARKS.search(words) or vocabulary.EQUIPMENT.search(words)
    # A "steam boiler" burns no steam.
    named = {
        frozenset(each - vocabulary.UTILITIES if is_remark and " " in fold(label) else each)
        for label, each in zip(labels, families, strict=True)
    } - {frozenset()}
    return len(named) > 1 if is_remark or not is_brief else len(named) > 1 or len(labels) == 1


def names_gases(inquiry: Inquiry, labels: Sequence[str]) -> bool:
    """Such as "B1 CO2" beside "B1 NOx"."""
    return inquiry.wanted.is_timed and len({frozenset(_gases_in(label)) for label in labels} - {frozenset()}) > 1


def ask_about_the_substance(inquiry: Inquiry, body: Body) -> None:
    if not inquiry.amounts or inquiry.questions:
        return
    if inquiry.wanted.fuel:
        _ask_about_the_fuel(inquiry, body)
        _ask_about_the_heat(inquiry, body)
        _ask_if_corrected(inquiry)
    elif inquiry.wanted.is_timed:
        _ask_about_the_gas(inquiry, body)


def _ask_about_the_fuel(inquiry: Inquiry, body: Body) -> None:
    """A column, the header of the amount or else a title names one fuel, and it is not the source's."""
    layout, own = inquiry.layout, inquiry.own_fuels
    labels = _sole_labels(inquiry, body)
    said = [label for index, label in labels.items() if vocabulary.FUEL_NAMES.fullmatch(layout.words(index))]
    if inquiry.wanted.columns[inquiry.summed[0]].name != "steam":
        said += layout.lines(inquiry.columns[inquiry.summed[0]])
    said = [line for line in said if vocabulary.fuels_in(line) and not vocabulary.EQUIPMENT.search(fold(line))]
    if not said:
        titles = [line for line in layout.lines_above if vocabulary.CONSUMPTION.search(fold(line))]
        said = [line for line in titles if vocabulary.fuels_in(line) - vocabulary.UTILITIES]
    families = set().union(*map(vocabulary.fuels_in, said))
    if families & vocabulary.GRADES and own & vocabulary.GRADES:
        own &= vocabulary.GRADES
    if own and families and not families & own:
        text = ANOTHER_FUEL.format(labels=quoted(said), fuel=inquiry.wanted.fuel)
        key = f"fuel:{said[0][:60]}"
        inquiry.ask(key, text, [answer(SAME_FUEL, confirmed=[key])])


def _ask_about_the_heat(inquiry: Inquiry, body: Body) -> None:
    """Energies and heat values are on the higher basis, which is about a tenth above the lower."""
    layout = inquiry.layout
    for name in inquiry.amounts:
        column, index = inquiry.wanted.columns[name], inquiry.columns[name]
        is_higher = "".join(column.units[:1])[1:2] == "J" and not vocabulary.LOWER_HEAT.search(fold(column.label.en))
        key = f"column:{layout.titles[index]}"
        if not is_higher or vocabulary.HIGHER_HEAT.search(layout.words(index)):
            continue
        around = [*_sole_labels(inquiry, body).values(), *_titles_of_no_other_column(inquiry, vocabulary.LOWER_HEAT)]
        for line in [*layout.lines(index), *filter(_names_no_firm, around)]:
            if vocabulary.LOWER_HEAT.search(fold(line)) and not vocabulary.HIGHER_HEAT.search(fold(line)):
                title = layout.titles[index]
                answers = [answer(YES, confirmed=[key]), answer(NO, columns={name: None}, ignore_columns=[title])]
                inquiry.ask(key, LOWER_BASIS.format(words=line[:60], title=title), answers, [index])


def _names_no_firm(line: str) -> bool:
    return not re.search(r"\bPCI (?:Ch[ei]mi|Canada|Qu[eé]bec|[Ii]nc\b|[Ll]t[dé])", line)


def _ask_if_corrected(inquiry: Inquiry) -> None:
    """A meter under pressure counts a fraction of the gas that a bill would."""
    name = inquiry.summed[0]
    if inquiry.wanted.columns[name].units[:1] != ("m³",) or vocabulary.CORRECTED.search(inquiry.heading(name).name):
        return
    for line in _titles_of_no_other_column(inquiry, vocabulary.UNCORRECTED):
        if not vocabulary.WEATHER.search(fold(line)) and not vocabulary.MONEY.search(fold(line)):
            key, text = f"uncorrected:{line[:60]}", NOT_CORRECTED.format(words=line[:60], title=inquiry.title(name))
            inquiry.ask(key, text, [answer(ARE_CORRECTED, confirmed=[key])], [inquiry.columns[name]])


def _titles_of_no_other_column(inquiry: Inquiry, said: re.Pattern[str]) -> list[str]:
    """Those that say it, unless an unused column of figures says it too."""
    layout = inquiry.layout
    lines = [line for line in layout.lines_above if said.search(fold(line))]
    others = (index for index in inquiry.unused() if said.search(layout.words(index)))
    return [] if lines and any(map(layout.holds_figures, others)) else lines


def _ask_about_the_gas(inquiry: Inquiry, body: Body) -> None:
    """The readings' header names no gas, and a column or a title names only others."""
    layout, name = inquiry.layout, inquiry.amounts[0]
    column, index = inquiry.wanted.columns[name], inquiry.columns[name]
    if name not in inquiry.reference.columns or _gases_in(layout.words(index)):
        return
    own = _gases_in(" ".join(spellings_of(column)))
    said = [line for line in [*_sole_labels(inquiry, body).values(), *layout.lines_above] if _gases_in(line)]
    if own and said and not any(own & _gases_in(line) for line in said):
        key = f"gas:{said[0][:60]}"
        text = ANOTHER_GAS.format(labels=quoted(said), title=layout.titles[index], label=column.label)
        inquiry.ask(key, text, [answer(YES, confirmed=[key])], [index])


def _sole_labels(inquiry: Inquiry, body: Body) -> dict[int, str]:
    """Of the unused columns that say one thing in all their rows."""
    few = [index for index in sorted({*inquiry.unused()} & body.labels) if len(body.distinct(index)) <= 2]
    labels = {index: [cell for cell in body.distinct(index) if cell.strip()] for index in few}
    return {index: cells[0] for index, cells in labels.items() if len(cells) == 1}


def _gases_in(text: str) -> set[str]:
    return {*vocabulary.GASES.findall(fold(text))}
