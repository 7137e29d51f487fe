"""An edition's fuels, uses, formulas, methods and eligibility, key by key, so that two can be compared."""

from collections.abc import Iterator
from typing import Any

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.protocols.editions.law_words import KEYS, VALUES
from apps.protocols.editions.methods import equations_in
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.problems import Path
from apps.protocols.engine.registry import find_method, spec_in
from apps.protocols.formulas import FormulaError, parse

# Its place, what it is, what is said, the citation, and its formula as mathematics.
Said = tuple[Path, Text, Text, str, str]

_PARTS = {
    "fuels": Text("Fuel {key}", "Combustible {key}"),
    "uses": Text("Use {key}", "Utilisation {key}"),
    "equations": Text("Equation {key}", "Équation {key}"),
    "methods": Text("Method {key}", "Méthode {key}"),
    "eligibility": Text("Limit on methods {key}", "Limite sur les méthodes {key}"),
}
_LISTS = {
    "inputs": Text("input {name}", "donnée {name}"),
    "factors": Text("factor {name}", "facteur {name}"),
    "steps": Text("step {name}", "étape {name}"),
    "checks": Text("check {name}", "contrôle {name}"),
    "reported": Text("reported item {name}", "renseignement déclaré {name}"),
    "examples": Text("example {name}", "exemple {name}"),
}
ORDER = Text("order of the inputs", "ordre des données")
RETIRED = Text("Retired", "Retrait")
BUILT_IN = Text("{title}, as built into the service", "{title}, telle qu’intégrée au service")
PAIR = Text("{key}: {value}", "{key} : {value}")
YES, NO = Text("yes", "oui"), Text("no", "non")


def law_statements(edition: Edition, *compared: Edition) -> Iterator[Said]:
    """For the keys that any of the editions `compared` sets: the rest is the base, which they share."""
    for part, title in _PARTS.items():
        for key in dict.fromkeys(key for each in compared for key in getattr(each, part)):
            path, label = (part, key), title.format(key=key)
            if key in getattr(edition, part) and getattr(edition, part)[key] is None:
                yield path, label, RETIRED, "", ""
            elif part == "equations":
                yield from _equation(edition, key, path, label)
            elif part == "methods":
                yield from _method(edition, key, path, label)
            elif item := getattr(edition, f"all_{part}")().get(key):
                yield _said(path, label, to_document(item))


def _equation(edition: Edition, number: str, path: Path, label: Text) -> Iterator[Said]:
    if amendment := edition.equations.get(number):
        yield path, label, Text.of(amendment.formula), amendment.citation, _latex(amendment.formula)
    elif found := equations_in(edition).get(number):
        yield path, label, Text.of(found[0].expression), found[0].citation, _latex(found[0].expression)


def _method(edition: Edition, key: str, path: Path, label: Text) -> Iterator[Said]:
    if spec := spec_in(edition, key):
        yield from _parts(path, label, to_document(spec))
    elif shipped := find_method(key):
        yield path, label, BUILT_IN.format(title=shipped.title), shipped.citation, ""


def _parts(path: Path, label: Text, document: dict[str, Any]) -> Iterator[Said]:
    """What it says itself, then each of its inputs, steps and so on."""
    yield _said(path, label, {key: value for key, value in document.items() if key not in _LISTS})
    for part, title in _LISTS.items():
        items = document.get(part, [])
        if isinstance(items, list):
            items = {str(item.get("name", number)): item for number, item in enumerate(items, 1)}
        if part == "inputs" and len(items) > 1:
            yield (*path, "order"), Text.join([label, ORDER]), Text.join(items), "", ""
        for name, item in items.items():
            at, words = (*path, part, name), Text.join([label, title.format(name=name)])
            yield from _parts(at, words, item) if part == "inputs" else [_said(at, words, item)]


def _said(path: Path, label: Text, document: dict[str, Any]) -> Said:
    rest = {key: value for key, value in document.items() if key not in ("citation", "name")}
    lines = [
        PAIR.format(key=KEYS.get(key, key), value=VALUES.get(key, {}).get(str(value)) or _words(value, nested=False))
        for key, value in rest.items()
    ]
    words = _words(rest) if rest.keys() == {"en", "fr"} else Text.join(lines, "\n")
    return path, label, words, document.get("citation", ""), _latex(document.get("formula", ""))


def _latex(formula: str) -> str:
    try:
        return formula and parse(formula).latex
    except FormulaError:
        return ""


def _words(value: Any, *, nested: bool = True) -> Text:
    if isinstance(value, dict) and value.keys() == {"en", "fr"}:
        return Text(f"{value['en']} / {value['fr']}", f"{value['fr']} / {value['en']}")
    if isinstance(value, dict):
        pairs = [PAIR.format(key=k, value=_words(v)) for k, v in value.items()]
        return Text.join(["(", Text.join(pairs, " · "), ")"], "") if nested else Text.join(pairs, " · ")
    if isinstance(value, list):
        return Text.join(map(_words, value))
    return (YES if value else NO) if isinstance(value, bool) else Text.of(value)
