"""What is on record: units as they were registered over time, and the applications granted."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from apps.protocols.coal.days import year_end
from apps.protocols.coal.status import Effect, Life
from apps.protocols.engine.edition import Edition


@dataclass(frozen=True)
class Facts:
    since: date
    commissioned: date
    converted: bool
    capacity: Decimal
    province: str
    # Percentages, by the owner's name without case or accents.
    owners: Mapping[str, Decimal]


@dataclass(frozen=True)
class UnitRecord:
    number: str
    history: list[Facts]

    def on(self, day: date) -> Facts:
        """The first registration also stands for the time before it."""
        return next((facts for facts in reversed(self.history) if facts.since <= day), self.history[0])

    def capacity_in(self, year: int) -> Decimal:
        return self.on(year_end(year)).capacity

    def life(self, edition: Edition) -> Life:
        return Life(edition, self.history[-1].commissioned, self.history[-1].converted)


@dataclass
class Grant:
    """An application that was granted, or a notice that needs no decision.

    `last_day` is the one that the Minister set. `followers` are the notices and further grants that belong to it.
    """

    reference: str
    kind: str
    unit: UnitRecord
    made_on: date
    granted_on: date
    inputs: Any
    last_day: date | None = None
    followers: list["Grant"] = field(default_factory=list)

    def following(self, kind: str) -> list["Grant"]:
        return [follower for follower in self.followers if follower.kind == kind]

    def effect(self, unit: UnitRecord, kind: str, start: date, end: date | None) -> list[tuple[str, Effect]]:
        return [] if end and end < start else [(unit.number, Effect(kind, start, end, self.reference))]


Effects = list[tuple[str, Effect]]


@dataclass(frozen=True)
class Register:
    edition: Edition
    units: Mapping[str, UnitRecord]
    grants: list[Grant]
    effects_of_grant: Callable[["Register", Grant], Effects]

    @cached_property
    def effects(self) -> Effects:
        return [effect for grant in self.grants for effect in self.effects_of_grant(self, grant)]

    def unit(self, number: str) -> UnitRecord:
        return self.units[plain_number(number)]

    def effects_on(self, number: str) -> list[Effect]:
        return sorted((effect for unit, effect in self.effects if unit == number), key=lambda effect: effect.start)

    def is_involved(self, unit: UnitRecord, day: date, *kinds: str) -> bool:
        """Whether an effect of these kinds holds on that day, or is still to come."""
        return any(effect.kind in kinds and (effect.end or day) >= day for effect in self.effects_on(unit.number))

    def have_common_owner(self, units: list[UnitRecord], day: date) -> bool:
        least = self.edition.parameter("coal.common_share")
        large = [{name for name, share in unit.on(day).owners.items() if share >= least} for unit in units]
        return bool(set.intersection(*large))


def plain_number(number: str) -> str:
    return "".join(number.split()).upper()


def first_change(units: list[UnitRecord], after: date, holds: Callable[[date], bool]) -> date | None:
    """The end of the year in which a registered change first makes `holds` true."""
    days = sorted({max(facts.since, after) for unit in units for facts in unit.history})
    return next((year_end(day.year) for day in days if holds(day)), None)


def earliest(*days: date | None) -> date | None:
    return min(filter(None, days), default=None)
