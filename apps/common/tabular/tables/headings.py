"""What the words of a header or a title say: a name, a unit, a multiplier, and what may be a unit but is not known."""

import re
from collections.abc import Container, Iterator
from functools import lru_cache

from msgspec import Struct

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.wanted import UnitWords, WantedColumn

_LONGEST_HEADER, _MOST_WORDS_IN_A_UNIT = 200, 7
_WIDE_BRACKETS = str.maketrans("（）", "()")
_BRACKETED = deferred(r"[(\[]([^()\[\]]*)[)\]]")
_GAPS = deferred(r"[\s_;:()]+|(?<![0-9])[,.]|[,.](?![0-9])|(?<=\w)-(?=[^\W\d]|10[³⁶^0])|\s*-\s+|(?<=\w)(?=%)")
_GLUED = deferred(r"(?<=[a-zé]{2})(?=[A-Z])")
_TIMES = deferred(r"s|sec|seconde?s?|mins?|minutes?|h|hrs?|hours?|heures?|d|j|days?|jours?")
# Alone among other words, these are more likely part of a name.
_EVERYDAY = deferred(r"[a-km-su-z]|meters?|metres?|fraction|bar|pa|mol")
# Folding drops these, though they are units.
_SIGNS = deferred("[%$€¢]")
_POWERS = {1000: "10³", 1_000_000: "10⁶"}


class Heading(Struct):
    """`words` are the folded ones that are no part of a unit. `unknown` is what may be a unit, as it was written."""

    words: list[str] = []
    units: list[str] = []
    multiplier: int = 1
    unknown: str = ""

    @property
    def name(self) -> str:
        return " ".join(self.words)

    @property
    def unit(self) -> str:
        return multiplied(self.units[0], self.multiplier) if self.units else ""

    def __add__(self, other: "Heading") -> "Heading":
        units = [*dict.fromkeys(self.units + other.units)]
        multiplier = max(self.multiplier, other.multiplier)
        return Heading(self.words + other.words, units, multiplier, self.unknown or other.unknown)


def multiplied(unit: str, multiplier: int) -> str:
    return unit if multiplier == 1 else f"{_POWERS.get(multiplier, f'x {multiplier}')} {unit}"


@lru_cache(maxsize=4096)
def squeezed(name: str) -> str:
    return fold(name).replace(" ", "")


def spellings_of(column: WantedColumn) -> list[str]:
    """Its own name and labels, then its aliases."""
    return [column.name, column.label.en, column.label.fr, *column.aliases]


def read_heading(text: str, units: UnitWords, names: Container[str] = (), of_time: bool = False) -> Heading:
    """No unit is looked for within one of the squeezed `names`. A word of time is a unit only if `of_time`."""
    text = " ".join(text[:_LONGEST_HEADER].translate(_WIDE_BRACKETS).split()).rstrip("*: ")
    if not _SIGNS.search(text) and squeezed(text) in names:
        return Heading(fold(text).split())
    if units.is_unit(text) and text[0] not in "([" and not _is_everyday([text], of_time):
        return Heading(units=[text])
    outside = _BRACKETED.sub(" ", text).strip()
    found = _named(outside, units, names) or _scanned(outside, units, of_time)
    notes = _BRACKETED.findall(text)
    has_unit = bool(found.units) or any(read_note(inside, units).units for inside in notes)
    if has_unit and not is_surely_a_unit(found.unknown):
        found.unknown = ""
    for inside in notes:
        found += read_note(inside, units, has_unit)
    if len(found.units) > 1:
        # Without its accent, "livrés" (delivered) reads as pounds.
        found.units = [unit for unit in found.units if fold(unit) not in ("livre", "livres")] or found.units[:1]
    return found


def read_note(text: str, units: UnitWords, has_unit: bool = False) -> Heading:
    """Words that stand where a unit would: in brackets, or in a row of units."""
    text = re.sub(r"^(?:en|in) ", "", text.strip(), flags=re.IGNORECASE)
    if units.is_unit(text):
        return Heading(units=[text])
    found = _scanned(text, units, of_time=False)
    strange = [word for word in found.words if not _is_known(word)]
    if has_unit and not is_surely_a_unit(found.unknown):
        found.unknown = ""
    if (strange and not found.units and not has_unit and len(found.words) <= 2) or re.search(r"[$€¢/°]", text):
        found.unknown = found.unknown or text
    return found


def units_in_title(line: str, units: UnitWords) -> Iterator[tuple[Heading, bool]]:
    """Each unit or multiplier of a title, and whether the title plainly gives it as that of the figures."""
    line = re.sub(r"(?i)\b(cu|ft|pi)\. ", r"\1 ", line[:_LONGEST_HEADER])
    for inside in _BRACKETED.findall(line):
        yield _of_a_title(inside, units), True
    for clause in re.split(r"[;|]|[,.] | [-–—] | et | and ", _BRACKETED.sub(" ", line)):
        *before, last = re.split(r"\b(?:en|in|unités?|units?|uom)\b", clause, maxsplit=1, flags=re.IGNORECASE)
        said = _of_a_title(last, units)
        if before and not said.units and vocabulary.BEFORE_A_UNIT.fullmatch(fold(before[0])):
            said = read_note(last.strip(" :."), units) if len(last.split()) <= 2 else said
        yield said, bool(before) or units.is_unit(clause.strip())
        if before:
            yield _of_a_title(before[0], units), False


def declared_units(line: str) -> Iterator[str]:
    """What follows "Units:" or "Volumes en", which can only be the unit of the figures."""
    for found in re.finditer(
        r"(?i)\b(?:(?:unit[ée]s|units|uom|udm) ?:|(en|in) )\s*([^;,]{2,20})(?:[;,]|$)", line[:200]
    ):
        is_declared = not found[1] or vocabulary.BEFORE_A_UNIT.fullmatch(fold(line[: found.start()]))
        if is_declared and len(found[2].split()) <= 2 and not vocabulary.YEAR.search(found[2]):
            yield found[2].strip(" .")


def may_be_a_unit(word: str) -> bool:
    folded = squeezed(word)
    if re.search(r"[$€¢]", word):
        return True
    if not folded or _is_known(fold(word)):
        return False
    if re.fullmatch(r"[a-z]{1,3}[23]", folded):
        return bool(re.search(r"(?:m|ft|pi|yd|vg)3$", folded))
    if folded[-1].isdigit():
        return bool(re.fullmatch(r"x[0-9]+|.*m3", folded))
    return bool(vocabulary.UNIT_STEMS.search(folded)) or (folded.isalpha() and 2 <= len(folded) <= 4)


def is_surely_a_unit(unknown: str) -> bool:
    """Rather than a short word that is merely not known."""
    is_a_scale = unknown in ("k", "K", "M", "MM") or re.search(r"[$€¢/÷×*^ ]|00|^10", unknown)
    return bool(is_a_scale or vocabulary.UNIT_STEMS.search(squeezed(unknown)))


def _of_a_title(text: str, units: UnitWords) -> Heading:
    # "A boiler of 10 MW" and "7 140 000 m³" give amounts.
    text = re.sub(r"(?<![\w^*])(?!1 ?000\b|10[³⁶^*]|10[36] ?m|000|20\d\d\b)\d[\d ,.]*(?<=[\d ])[^\s\d,.]+", " ", text)
    found = _scanned(re.sub(r"^(?:en|in) ", "", text.strip(" :"), flags=re.IGNORECASE), units, of_time=False)
    if not vocabulary.UNIT_STEMS.search(squeezed(found.unknown)) and not (found.units and "0" in found.unknown):
        found.unknown = ""
    return found


def _is_known(words: str) -> bool:
    known = (vocabulary.PLAIN_WORDS, vocabulary.SHORT_WORDS, vocabulary.EQUIPMENT, vocabulary.STATISTIC, _TIMES)
    return all(
        word.isdigit() or len(word) == 1 or vocabulary.fuels_in(word) or any(each.fullmatch(word) for each in known)
        for word in words.split()
    )


def _named(text: str, units: UnitWords, names: Container[str]) -> Heading | None:
    """One of the names, alone or followed by a unit."""
    if not _SIGNS.search(text) and squeezed(text) in names:
        return Heading(fold(text).split())
    for gap in reversed([*re.finditer(r"[ _,:-]+(?:(?:en|in)[ _])?|(?=%)", text, re.IGNORECASE)]):
        name = text[: gap.start()]
        if squeezed(name) in names and (unit := _as_unit(text[gap.end() :].replace("_", " ").split(), units)):
            return Heading(fold(name).split(), [unit])
    return None


def _as_unit(tokens: list[str], units: UnitWords) -> str:
    spellings = [" ".join(tokens)]
    if len(tokens) > 1 and _TIMES.fullmatch(tokens[-1].lower()):
        spellings.append(f"{' '.join(tokens[:-1])}/{tokens[-1]}")
    return next((each for each in spellings if each and units.is_unit(each)), "")


def _is_everyday(tokens: list[str], of_time: bool) -> bool:
    first = tokens[0].lower()
    if _TIMES.fullmatch(first):
        return not of_time
    return bool(_EVERYDAY.fullmatch(first)) and "cub" not in " ".join(tokens).lower() and tokens[1:2] != ["3"]


def _scanned(text: str, units: UnitWords, of_time: bool) -> Heading:
    """The longest run of words that is a unit, then the same on each side of it."""
    text = re.sub(r"\b([A-Z])\.([A-Z])\b\.?", r"\1\2", re.sub(r"\s*/\s*", "/", text))
    tokens = [
        part
        for token in _GAPS.split(text)
        if token
        for part in ([token] if units.is_unit(token) else _GLUED.split(token))
    ][:30]
    found, free = Heading(), [True] * len(tokens)
    for length in range(min(len(tokens), _MOST_WORDS_IN_A_UNIT), 0, -1):
        for start in range(len(tokens) - length, -1, -1):
            run = tokens[start : start + length]
            if not all(free[start : start + length]):
                continue
            if not _is_everyday(run, of_time) and not _starts_with_a_name(run) and (unit := _as_unit(run, units)):
                found.units.append(unit)
                if start and re.fullmatch(r"10+|[kKM]|MM", tokens[start - 1]):
                    found.unknown = f"{tokens[start - 1]} {unit}"
            elif multiplier := units.multiplier(" ".join(run)):
                found.multiplier = multiplier
            else:
                continue
            free[start : start + length] = [False] * length
    rest = [token for token, is_free in zip(tokens, free, strict=True) if is_free]
    found.words = fold(" ".join(rest)).split()
    for at, token in enumerate(rest):
        is_tag = bool(re.fullmatch(r"[A-Z]{1,4}", token)) and "".join(rest[at + 1 : at + 2])[:1].isdigit()
        stem = vocabulary.UNIT_STEMS.search(squeezed(token)) and fold(token) != "livres"
        is_scale = token in ("k", "K", "M", "MM") or re.search(r"^/|[/*^÷×][0-9]|^10[*^Ee]|^00+$|^[÷×*]$", token)
        if (may_be_a_unit(token) and not is_tag and (stem or not found.units)) or is_scale or _is_a_ratio(token, units):
            found.unknown = found.unknown or token
    return found


def _is_a_ratio(token: str, units: UnitWords) -> bool:
    """A unit for each of something that is none, as in t/shift, or the other way round."""
    amount, slash, per = token.partition("/")
    is_amount = amount == "t" or (len(amount) > 1 and not _TIMES.fullmatch(amount.lower()) and units.is_unit(amount))
    return bool(slash and per) and (is_amount or per.lower() in ("h", "hr", "min", "jour", "day"))


def _starts_with_a_name(run: list[str]) -> bool:
    """`Volume %` and `CO2 t` are a name and a unit, though each could be read whole as a unit."""
    return len(run) > 1 and fold(run[0]) in ("co2", "n2o", "o2", "volume", "mass", "masse", "carbon", "carbone")
