"""The protocols, with their methods and the years in which each can be used."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.utils.text import slugify

from apps.ministry.reference.editions import all_editions
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, Protocol, in_order, method_in, methods_in


@dataclass(frozen=True)
class Chapter:
    protocol: Protocol
    methods: list[Method]

    @property
    def slug(self) -> str:
        return slugify(self.protocol.number.replace(".", "-"))


def every_method(editions: Iterable[Edition]) -> list[Method]:
    """Each key once, as the last of the editions to offer it has it."""
    by_regime: dict[str, dict[str, Method]] = {}
    for edition in editions:
        by_regime.setdefault(edition.regime, {}).update({method.key: method for method in methods_in(edition)})
    return [method for methods in by_regime.values() for method in in_order(methods.values())]


def chapters(editions: Iterable[Edition] | None = None) -> list[Chapter]:
    found: dict[str, Chapter] = {}
    for method in every_method(all_editions() if editions is None else editions):
        found.setdefault(method.protocol.number, Chapter(method.protocol, [])).methods.append(method)
    return list(found.values())


def editions_by_year(method_key: str, today: date) -> dict[int, Edition]:
    """The latest first: up to this year, and the first year of an edition to come.

    Of the editions that cover a year, the last to be published governs it.
    """
    governing = {
        (edition.regime, year): edition
        for edition in all_editions()
        for year in range(
            edition.first_year, max(min(edition.last_year or today.year, today.year), edition.first_year) + 1
        )
    }
    offering = {year: edition for (_, year), edition in governing.items() if method_in(edition, method_key)}
    return dict(sorted(offering.items(), key=lambda item: -item[0]))


def usual_year(years: list[int], today: date) -> int:
    """The year being declared now, or the nearest to it."""
    return min(years, key=lambda year: abs(year - (today.year - 1)))


def numbers_in(citation: str) -> list[int]:
    """To sort by, so that 1-2 comes before 1-10."""
    return [int(number) for number in re.findall(r"\d+", citation)]
