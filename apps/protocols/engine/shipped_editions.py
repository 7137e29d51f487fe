"""Editions kept as folders of TOML files, each a small change on the one that it `extends`."""

from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from apps.common.text import Text, TextError
from apps.protocols.engine.base_law import read_toml
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.edition_tables import kept_table

TOO_EARLY = Text(
    "Report years before {first} fall under an earlier text, which this service does not apply.",
    "Les années de déclaration antérieures à {first} relèvent d’un texte antérieur, que ce service n’applique pas.",
)
NOT_ELECTABLE = Text(
    "Edition {edition} cannot be elected for {year}.", "L’édition {edition} ne peut pas être choisie pour {year}."
)
_OWN_KEYS = ("last_year", "electable_years")


class ShippedEditions:
    """The editions that ship for one regime: one folder each, under `root`."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def ids(self) -> list[str]:
        return list(_headers(self.root))

    def get(self, edition_id: str) -> Edition:
        return _edition(self.root / edition_id)

    def all(self) -> list[Edition]:
        return [self.get(edition_id) for edition_id in self.ids()]

    def last_year_governed(self, edition_id: str) -> int | None:
        """A released edition is never edited, so one with no last year governs until the next one starts."""
        ids, headers = self.ids(), _headers(self.root)
        later = ids[ids.index(edition_id) + 1 :]
        return int(headers[later[0]]["first_year"]) - 1 if later else None

    def for_year(self, year: int, elected: str | None = None) -> Edition:
        headers = _headers(self.root)
        started = [edition_id for edition_id, header in headers.items() if header["first_year"] <= year]
        if not started:
            raise TextError(TOO_EARLY.format(first=min(header["first_year"] for header in headers.values())))
        # To name an edition of the year itself is no election, even if a later release has another for that year.
        if elected is None or (elected in started and year <= headers[elected].get("last_year", year)):
            return self.get(started[-1])
        if elected not in headers or year not in headers[elected].get("electable_years", []):
            raise TextError(NOT_ELECTABLE.format(edition=elected, year=year))
        return self.get(str(elected))


@cache
def _edition(folder: Path) -> Edition:
    return msgspec.convert(_resolved(folder), Edition)


@cache
def _headers(root: Path) -> dict[str, dict[str, Any]]:
    """By edition, earliest first."""
    folders = [path.parent for path in root.glob("*/edition.toml")]
    return {folder.name: _header(folder) for folder in sorted(folders, key=lambda each: _header(each)["first_year"])}


@cache
def _header(folder: Path) -> dict[str, Any]:
    return _read(folder / "edition.toml")


def _resolved(folder: Path) -> dict[str, Any]:
    header = dict(_header(folder))
    parent = header.pop("extends", None)
    document = _resolved(folder.parent / parent) if parent else {}
    document = {key: value for key, value in document.items() if key not in _OWN_KEYS} | {"id": folder.name}
    for part in [header, *(_read(path) for path in sorted(folder.glob("*.toml")) if path.stem != "edition")]:
        for key, value in part.items():
            # A parameter, rule, deadline or table is replaced whole.
            merges = key in ("parameters", "rules", "deadlines", "tables")
            document[key] = document.get(key, {}) | value if merges else value
    return document


def _read(path: Path) -> dict[str, Any]:
    document = read_toml(path)
    if "tables" in document:
        document["tables"] = {key: kept_table(table) for key, table in document["tables"].items()}
    return document
