"""What a unit says: its terms and multiplier, and the substance, basis and conditions that it names."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import product

from msgspec import Struct
from msgspec.structs import replace

from apps.common.patterns import deferred
from apps.common.text import Text, TextError
from apps.protocols.engine.units import spellings
from apps.protocols.values import CALENDAR_YEAR

UNKNOWN = Text("The unit “{unit}” is not known.", "L’unité « {unit} » est inconnue.")

_LONGEST = 80
_MOST_TERMS = 4
_MOST_WORDS = 10
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_FRENCH_WORDS = {
    "d": "j",
    "day": "jour",
    "week": "semaine",
    "quarter": "trimestre",
    "year": "an",
    "period": "période",
    "cell": "cuve",
    "month": "mois",
    "months": "mois",
    "CO₂e": "éq. CO₂",
    "CO2e": "éq. CO2",
    "at": "à",
    "dry": "base sèche",
    "wet": "base humide",
    "mass": "massique",
    "actual": "réel",
    "ft³": "pi³",
    "short ton": "tonne courte",
    "short tons": "tonnes courtes",
    "long ton": "tonne longue",
    "long tons": "tonnes longues",
    "US gal": "gal US",
    "imp gal": "gal imp",
}
# "100 t" is an amount, where "1000 t" and "x 100 t" may be units.
_POWER = r"(?:(?<=x)|(?<=x ))100?|1(?: ?000){1,3}|0{3}(?: ?0{3})?|10\^\d|1?e\+?0?[369]|" + "|".join(
    spellings.POWERS_OF_TEN
)
_MULTIPLIER = rf"(?:(?:x|en|in) ?)?({_POWER})(?: ?s\b)?"
_ALONE = deferred(_MULTIPLIER, re.IGNORECASE)
_LEADING = deferred(rf"{_MULTIPLIER}(?![\d^])(?: x)?(?: (?:of|de|d)\b)? ?(.+)", re.IGNORECASE)
_TRAILING = deferred(rf"(.+?)(?: |(?=x)){_MULTIPLIER}", re.IGNORECASE)
_IN_EVERY_POWER = ("0", "e3", "e6", "e9", "e+", *spellings.POWERS_OF_TEN)
_TEMPERATURE = deferred(
    r"(?:(?:\b(?:(?:corriges?|ramenes?) a|corrected to|at|a)|@) ?|"
    r"(?<=[ (]))(\d{1,2}(?:[.,]\d+)?) ?(?:°|deg ?)?([CF])\b"
    r"(?:,? (?:(?:and|et) )?101[.,]325 ?kPa)?",
    re.IGNORECASE,
)
_JOINED_RATE = deferred(
    r"(?:(t|mt|kg|lbs?|l|k?[nsra]?m3)p([shdjya])|(kg|k?[nsra]?m3)([hdj])|([a-z]{0,3}cf)([hmd]))", re.IGNORECASE
)
_JOINED_SUBSTANCE = deferred(r"\b([kKM]?[tTg]|mt|KG|tonnes?|lbs?)(?=(?i:(?:eq)?co2|ch4|n2o|so2|sf6|eq\b)|C\b)")


class Term(Struct, frozen=True):
    """`symbol` is a key of `spellings.PINT_NAMES`, or an ambiguous word. `conditions` is standard or actual."""

    symbol: str
    power: int = 0
    substance: str = ""
    conditions: str = ""

    def __str__(self) -> str:
        multiplier = {0: "", 2: "10²", 3: "10³", 6: "10⁶", 9: "10⁹"}.get(self.power, f"10^{self.power}")
        return " ".join(filter(None, [multiplier, self.symbol, self.conditions, self.substance]))


class Unit(Struct, frozen=True):
    """The first term, divided by each of the others. `str` gives a spelling that reads back as the same unit."""

    terms: tuple[Term, ...]
    basis: str = ""
    moisture: str = ""
    temperature: str = ""

    def __str__(self) -> str:
        at = self.temperature and f"at {self.temperature}"
        return " ".join(filter(None, ["/".join(map(str, self.terms)), self.basis, self.moisture, at]))

    @property
    def celsius(self) -> Decimal | None:
        if not self.temperature:
            return None
        degrees, scale = self.temperature.split()
        return Decimal(degrees) if scale == "°C" else (Decimal(degrees) - 32) * 5 / 9

    @property
    def is_standard_volume(self) -> bool:
        """Corrected to conditions that it does not state, as Nm³/h, scfm and Mcf are."""
        return not self.temperature and any(term.conditions == "standard" for term in self.terms)

    @property
    def period(self) -> str:
        """What a rate is per: s, min, h, d, week, month, quarter, year or period. Empty for any other unit."""
        return self.terms[-1].symbol if self.terms[1:] and self.terms[-1].symbol in spellings.TIMES else ""

    @property
    def share_by(self) -> str:
        """Mass or volume, for a share that says which: `% vol`, but also `g/kg`."""
        for basis, symbols in (("mass", spellings.MASSES), ("volume", spellings.VOLUMES)):
            if len(self.terms) == 2 and all(term.symbol in symbols for term in self.terms):
                return basis
        return self.basis

    def without_period(self) -> "Unit":
        return replace(self, terms=self.terms[:-1]) if self.period else self

    def at(self, temperature: str) -> "Unit":
        return replace(self, terms=tuple(replace(term, conditions="") for term in self.terms), temperature=temperature)

    def meanings(self) -> list["Unit"]:
        """Itself alone, unless a word such as `ton` or `Mm3` has several."""
        return [replace(self, terms=terms) for terms in product(*map(_meanings, self.terms))]


def unit_text(unit: str) -> Text:
    if unit == CALENDAR_YEAR:
        return Text(unit, "AAAA")
    words = r"(?:short|long)[ _]tons?\b|(?:US|imp) gal\b|\w+"
    return Text(unit, re.sub(words, lambda word: _FRENCH_WORDS.get(word[0].replace("_", " "), word[0]), unit))


def read_unit(words: str) -> Unit:
    if (unit := _parse(words)) is None:
        raise TextError(UNKNOWN.format(unit=words[:40]))
    return unit


def is_unit(words: str) -> bool:
    """Whether `words` name a unit, even one that needs settling, such as `tons`."""
    return _parse(words) is not None


def read_multiplier(words: str) -> int | None:
    """1000 for `(x1000)` or `en milliers`: words that scale a unit named elsewhere."""
    found = _multiplied(_ALONE, _tidy(_normalized(words[:_LONGEST])))
    return 10 ** _power(found[1]) if found else None


def _multiplied(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    """These patterns are slow to compile, and most words have no multiplier."""
    has_power = any(part in text.lower() for part in _IN_EVERY_POWER)
    return pattern.fullmatch(text) if has_power else None


def _parse(words: str) -> Unit | None:
    return _parse_short(words) if len(words) <= _LONGEST else None


@lru_cache(maxsize=4096)
def _parse_short(words: str) -> Unit | None:
    # Without its accent, "livrés" (delivered) would be pounds.
    if "livré" in unicodedata.normalize("NFC", words).lower():
        return None
    text, traits = _normalized(words), dict[str, str]()
    if stated := _TEMPERATURE.search(text):
        traits["temperature"] = f"{stated[1].replace(',', '.')} °{stated[2].upper()}"
        text = f"{text[: stated.start()]} {text[stated.end() :]}"
    text = _tidy(text)
    if len(re.split("[ _]", text)) > _MOST_WORDS:
        return None
    for spelling in _ways_to_divide(text):
        if unit := _unit(spelling, dict(traits)):
            return unit
    # A multiplier after a rate scales the amount. After GJ/m³, it could scale either term.
    scaled = _multiplied(_TRAILING, text)
    if scaled and (unit := _parse(scaled[1])) and unit.period and not unit.terms[0].power:
        terms = (replace(unit.terms[0], power=_power(scaled[2])), *unit.terms[1:])
        return replace(unit, terms=terms, temperature=traits.get("temperature", ""))
    return None


def _normalized(words: str) -> str:
    """Without accents or raised digits. Case is kept, since Mg is not mg."""
    if words.isascii():
        return words
    words = re.sub(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: f"^{power[0].translate(_RAISED)} ", words)
    letters = unicodedata.normalize("NFKD", words.translate(_RAISED).replace("º", "°"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _tidy(text: str) -> str:
    if text.isalnum():
        return text
    for pattern, replacement in (
        (r"(?<=[01])[,.](?=000)", ""),
        (r"(?<=[a-z])\^(?=[23])", ""),
        (r"\b10\*(?=\d\b)", "10^"),
        (r"[×*]", " x "),
        # Amounts divided by a thousand are in thousands.
        (r"^([^/÷]+)[/÷] ?(1 ?000)$", r"\1 x \2"),
        (r"\bv/v\b", "vv"),
        (r"\b(?:w/w|m/m|p/p)\b", "ww"),
        (r"[ .·]([a-z]+)\^?-([13])\b", lambda power: f"/{power[1]}{power[2].strip('1')}"),
        (r"(?<=[a-z2])-(?=[a-z%])|[()\[\],'’·]|\.(?!\d)", " "),
        (r"%", " % "),
        (r"[ _]+(?:per|par)[ _]+(?!cent\b)", "/"),
    ):
        text = re.sub(pattern, replacement, " ".join(text.split()), flags=re.IGNORECASE)
    return " ".join(text.split())


def _ways_to_divide(text: str) -> list[str]:
    """As written; then with a slash where an abbreviation, or a historian's tag, leaves it out."""
    spaced = " ".join(text.replace("_", " ").split())
    ways = [spaced, " ".join(map(_written_out, spaced.split())), "/".join(text.rsplit("_", 1)).replace("_", " ")]
    amount, _, last = spaced.rpartition(" ")
    # A capital S may be sulphur.
    if (last == "s" or last.lower() in ("min", "h", "hr", "day", "jour")) and amount.lower() not in ("%", "kw", "mw"):
        ways.append(f"{amount}/{last}")
    return [*dict.fromkeys(ways)]


def _written_out(word: str) -> str:
    if joined := _JOINED_RATE.fullmatch(word):
        amount, time = filter(None, joined.groups())
        return f"{amount}/{'min' if time in 'mM' else time}"
    return spellings.RATES.get(word.lower(), word)


def _unit(text: str, traits: dict[str, str]) -> Unit | None:
    parts = _JOINED_SUBSTANCE.sub(r"\1 ", text).split("/")
    terms = [_term(part.strip(), traits, divides=position > 0) for position, part in enumerate(parts)]
    found = [term for term in terms if term]
    if len(found) != len(terms) or len(found) > _MOST_TERMS:
        return None
    # "t/h CO2" is tonnes of CO2 an hour.
    if found[-1].symbol in spellings.TIMES and found[-1].substance:
        if found[0].substance:
            return None
        found[0], found[-1] = replace(found[0], substance=found[-1].substance), replace(found[-1], substance="")
    return Unit(tuple(found), **traits) if _is_coherent(found, traits) else None


def _is_coherent(terms: list[Term], traits: Mapping[str, str]) -> bool:
    first = terms[0].symbol
    is_amount = first in (*spellings.MASSES, *spellings.VOLUMES, *spellings.SHARES) or first not in spellings.PINT_NAMES
    return not (
        ("basis" in traits and first not in spellings.SHARES)
        or (terms[0].substance and not is_amount)
        or ((traits or terms[0].power) and first in (*spellings.TIMES, "m", "V", "K"))
        or (terms[0].power and first in spellings.SHARES)
        or any(term.conditions and term.symbol not in spellings.GAS_VOLUMES for term in terms)
    )


def _term(text: str, traits: dict[str, str], *, divides: bool = False) -> Term | None:
    """Peel words off either end until a symbol is left. What they say of the whole unit goes into `traits`."""
    word = text.lower()
    if symbol := spellings.EXACT.get(text) or spellings.SYMBOLS.get(word) or (divides and spellings.PERIODS.get(word)):
        return Term(symbol)
    if word in spellings.AMBIGUOUS:
        return Term(text)
    if word in spellings.ABBREVIATIONS:
        return _term(spellings.ABBREVIATIONS[word], traits)
    if (scaled := _multiplied(_LEADING, text)) and (term := _term(scaled[2], traits)):
        return None if term.power else replace(term, power=_power(scaled[1]))
    if not divides and (scaled := _multiplied(_TRAILING, text)) and (term := _term(scaled[1], traits)):
        return None if term.power else replace(term, power=_power(scaled[2]))
    words = text.split()
    for size in range(min(3, len(words) - 1), 0, -1):
        ending, beginning = " ".join(words[-size:]).lower(), " ".join(words[:size]).lower()
        before = re.sub(r" (?:de|d|of|en)$", "", " ".join(words[:-size]), flags=re.IGNORECASE)
        if ending in spellings.SUBSTANCES and (term := _term(before, traits, divides=divides)) and not term.substance:
            return replace(term, substance=spellings.SUBSTANCES[ending])
        for phrase, rest in ((ending, before), (beginning, " ".join(words[size:]))):
            if term := _qualified(phrase, rest, traits, divides):
                return term
    return None


def _qualified(phrase: str, rest: str, traits: dict[str, str], divides: bool) -> Term | None:
    if phrase in spellings.CONDITIONS and (term := _term(rest, traits)):
        return replace(term, conditions=spellings.CONDITIONS[phrase])
    for trait, vocabulary in (("basis", spellings.BASES), ("moisture", spellings.MOISTURES)):
        if phrase in vocabulary and (term := _term(rest, traits, divides=divides)):
            return term if traits.setdefault(trait, vocabulary[phrase]) == vocabulary[phrase] else None
    return None


def _power(multiplier: str) -> int:
    word = multiplier.lower()
    return spellings.POWERS_OF_TEN.get(word) or (int(word[-1]) if re.search(r"[e^]", word) else word.count("0"))


def _meanings(term: Term) -> list[Term]:
    if term.symbol in spellings.PINT_NAMES:
        return [term]
    meant = [read_unit(spelling).terms[0] for spelling in spellings.AMBIGUOUS[term.symbol.lower()]]
    return [replace(one, power=one.power + term.power, substance=term.substance) for one in meant]
