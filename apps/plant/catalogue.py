"""The equipment and processes that a filer can tick, with those that suit the sector first."""

import tomllib
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from apps.common.folding import fold
from apps.common.text import Text
from apps.plant.records import RECORDS, STACK
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, method_in, methods_in
from apps.protocols.greenhouse.sectors import EVERY_SITE, has_a_site, sector_of, sources_of

ENGINES_TABLE = "G-1"
# From the one that asks least of a plant to the one that asks most.
FUEL_METHODS = ("default_heat_value", "measured_heat_value", "steam", "carbon_content")
_ANY_FUEL = ["*"]
# Variants of the entries above them, which only those who know the regulation look for.
_ONLY_IN_THE_LIST_OF_METHODS = ("qc1.*", "qc16.fuel_gas_*", "qc16.biomass_from_steam", "qc27.own_factors")


class Equipment(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Either it burns `fuels`, or one of `methods` calculates it.

    For fuels, `family` gives a method's key from its name under QC.1, `records` are those that a plant may have, and
    `stack` is the method of a monitored stack. `methods` are patterns of keys, and the sectors of those methods
    are added to `sectors`. `words` are only searched. `inputs` are given to each new source.
    """

    key: str
    label: Text
    name: Text | None = None
    hint: Text | None = None
    words: str = ""
    sectors: list[str] = []
    family: str = ""
    fuels: list[str] = []
    use: str = ""
    records: list[str] = []
    stack: str = ""
    methods: list[str] = []
    engines: list[str] = []
    inputs: dict[str, Any] = {}

    def methods_in(self, edition: Edition) -> list[Method]:
        if self.family:
            keys = [*map(self.family.format, FUEL_METHODS), self.stack]
            return [method for key in keys if key and (method := method_in(edition, key))]
        matching = [m for m in _all_methods(edition) if any(fnmatchcase(m.key, pattern) for pattern in self.methods)]
        return sorted(matching, key=lambda method: method.monitored)

    def fuels_in(self, edition: Edition) -> Mapping[str, Text]:
        """The fuels, or the engines, to choose among."""
        if self.engines:
            rows = edition.rows(ENGINES_TABLE)
            return {key: rows[key].label for key in self.engines if key in rows}
        fuels, keys = edition.all_fuels(), self.fuels
        if keys == _ANY_FUEL:
            listed_apart = {fuel for each in _shipped() if each.family == self.family for fuel in each.fuels}
            keys = [key for key in fuels if key not in listed_apart]
        return {key: fuels[key].label for key in keys if key in fuels}

    def records_in(self, edition: Edition) -> list[str]:
        return [*self.records, *([STACK] if self.stack and method_in(edition, self.stack) else [])]

    def searched_text(self, edition: Edition) -> str:
        texts = [self.label, self.name, self.hint, *self.fuels_in(edition).values()]
        if self.family:
            texts += [RECORDS[key].label for key in self.records_in(edition)]
        else:
            texts += [method.title for method in self.methods_in(edition)]
        return fold(" ".join([self.words, *(f"{text.en} {text.fr}" for text in texts if text)]))


def equipment_in(edition: Edition) -> list[Equipment]:
    """A method that no entry covers, such as one that an edition adds, is offered under its own title."""
    if ("equipment",) not in edition.derived:
        offered = [each for each in _shipped() if each.methods_in(edition)]
        offered = [each for each in offered if each.fuels_in(edition) or not (each.fuels or each.engines)]
        covered = {method.key for each in offered for method in each.methods_in(edition)}
        edition.derived["equipment",] = offered + [
            Equipment(
                key=method.key.replace(".", "-"),
                label=Text.join([method.title, Text("({of})", "({of})").format(of=method.protocol.title)], " "),
                name=method.title,
                methods=[method.key],
            )
            for method in _all_methods(edition)
            if method.key not in covered and (method.key in edition.methods or not _is_a_variant(method))
        ]
    found: list[Equipment] = edition.derived["equipment",]
    return found


def proposed_to(file: DeclarationFile, edition: Edition) -> set[str]:
    """The keys of the equipment that the establishment's sector is likely to have."""
    sector = sector_of(file)
    own = {sector, EVERY_SITE} if has_a_site(sector) else {sector}
    sources = [source for source in sources_of(file, edition) if not source.is_met_by("qc1.default_heat_value")]
    return {
        each.key
        for each in equipment_in(edition)
        if own & set(each.sectors)
        or (not each.family and any(s.is_met_by(m.key) for s in sources for m in each.methods_in(edition)))
    }


def matches(query: str, searched_text: str) -> bool:
    """Each word must be found, with or without its plural. equipment.js does the same."""
    return all((word.rstrip("sx") if len(word) > 3 else word) in searched_text for word in fold(query).split())


def _is_a_variant(method: Method) -> bool:
    return any(fnmatchcase(method.key, pattern) for pattern in _ONLY_IN_THE_LIST_OF_METHODS)


def _all_methods(edition: Edition) -> list[Method]:
    if ("methods",) not in edition.derived:
        edition.derived["methods",] = methods_in(edition)
    found: list[Method] = edition.derived["methods",]
    return found


@cache
def _shipped() -> list[Equipment]:
    entries = tomllib.loads(Path(__file__).with_name("equipment.toml").read_text(encoding="utf-8"))
    return [msgspec.convert({"key": key} | entry, Equipment) for key, entry in entries.items()]
