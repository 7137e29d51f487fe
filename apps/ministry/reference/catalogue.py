"""The protocols, with their methods and the years in which each can be used."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.text import slugify

from apps.ministry.reference.editions import all_editions
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, Protocol, all_methods
from apps.protocols.engine.sources import is_offered
from apps.protocols.regimes import all_calculators


@dataclass(frozen=True)
class Chapter:
    protocol: Protocol
    methods: list[Method]

    @property
    def slug(self) -> str:
        return slugify(self.protocol.number.replace(".", "-"))


def every_method() -> list[Method]:
    return [method for calculator in all_calculators() for method in all_methods(calculator.regime)]


def chapters() -> list[Chapter]:
    found: dict[str, Chapter] = {}
    for method in every_method():
        found.setdefault(method.protocol.number, Chapter(method.protocol, [])).methods.append(method)
    return list(found.values())


def chapter_of(method: Method) -> Chapter:
    return next(chapter for chapter in chapters() if chapter.protocol.number == method.protocol.number)


def editions_by_year(method: Method, today: date) -> dict[int, Edition]:
    """Up to this year, the latest first. Of the editions that cover a year, the last to be published governs it."""
    governing = {
        year: edition
        for edition in all_editions()
        if edition.regime == method.protocol.regime
        for year in range(edition.first_year, min(edition.last_year or today.year, today.year) + 1)
    }
    return {year: governing[year] for year in sorted(governing, reverse=True) if is_offered(method, governing[year])}


def usual_year(years: list[int], today: date) -> int:
    """The year being declared now, or the nearest to it."""
    return min(years, key=lambda year: abs(year - (today.year - 1)))


def numbers_in(citation: str) -> list[int]:
    """To sort by, so that 1-2 comes before 1-10."""
    return [int(number) for number in re.findall(r"\d+", citation)]
