"""The temperature to which a file says that its volumes of gas are corrected."""

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.inquiry import Inquiry

_TEMPERATURE = deferred(
    r"(?i)(?<![-−0-9.,])([0-9]{1,2}(?:[.,][0-9]+)?) ?(?:°|º|deg(?:r[eé]e?s?)?\.?)? ?(c|f)(?:elsius|ahrenheit)?\b"
)
_STANDARD = deferred(r"(?:0|15|15\.[56][0-9]?|20|25)(?:\.0+)? °C|(?:32|59|60|68|70|77)(?:\.0+)? °F")
_OF_VOLUMES = deferred(r"volume|m3|corrig|correct")
_OF_GAS = deferred(
    r"(?:pi|ft)3|cf\b|cub(?:e|ic)|kpa|psi|\batm\b|conditions|standard|\bstd\b|normalis|normaliz|ramene|compens|"
    r"temp\w* (?:de )?(?:ref|base)|(?:ref\w*|base) temp"
)
_BETWEEN_CLAUSES = deferred(r"[;|(]|[,.] | [-–—] ")
_SAYS_NOTHING_ELSE = deferred(
    r"[0-9]+|ref\w*|base|basis|temp\w*|donnees|data|figures|valeurs|values|sont|are|all|note|[cf]|"
    r"factur\w+|bill\w*|releves?|lectures?|readings?|livraisons?|deliveries|achats?|consommations|usine|plant"
)
_SCALE = deferred(r"° ?[CF]\b")


def stated_temperatures(inquiry: Inquiry, name: str) -> list[str]:
    """Such as "15 °C": from a header, a title, a note, or a column that holds nothing else."""
    layout = inquiry.layout
    header = layout.lines(inquiry.columns[name])
    lines = [*header, *layout.lines_above, *inquiry.lines_below]
    for index in inquiry.unused() if inquiry.wanted.fuel else ():
        if vocabulary.REFERENCE.search(words := layout.words(index)) and len(cells := {*layout.samples(index)}) == 1:
            lines.append(" ".join([words, *cells, *_SCALE.findall(layout.titles[index])]))
    found = set[str]()
    for line in lines:
        words = fold(line)
        is_stated = ("@" in line or vocabulary.AT_CONDITIONS.search(words)) and not vocabulary.WEATHER.search(words)
        if is_stated and (line in header or _is_of_the_gas(line)):
            # An unusual temperature counts only where the line speaks of volumes.
            is_of_volumes = "°" in line and _OF_VOLUMES.search(words)
            found.update(each for each in temperatures_in(line) if is_of_volumes or _STANDARD.fullmatch(each))
    return sorted(found)


def _is_of_the_gas(line: str) -> bool:
    """Rather than of something else, as in "Entrepôt chauffé à 15 °C"."""
    if not (found := _TEMPERATURE.search(line)):
        return False
    if _OF_VOLUMES.search(fold(line)) or _OF_GAS.search(fold(line)):
        return True
    subject = fold(_BETWEEN_CLAUSES.split(line[: found.start()])[-1])
    return all(map(_SAYS_NOTHING_ELSE.fullmatch, vocabulary.PLAIN_WORDS.sub(" ", subject).split()))


def temperatures_in(text: str) -> list[str]:
    return [f"{degrees.replace(',', '.')} °{scale.upper()}" for degrees, scale in _TEMPERATURE.findall(text)]
