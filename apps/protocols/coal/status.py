"""A unit's useful life and status (section 2), and the days on which the limit applies to it."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from apps.common.text import Text
from apps.protocols.coal.days import date_of, months_after, year_end
from apps.protocols.engine.edition import Edition

Status = Literal["new", "existing", "old"]

STATUSES: dict[Status, Text] = {
    "new": Text("New unit", "Groupe nouveau"),
    "existing": Text("Existing unit", "Groupe existant"),
    "old": Text("Old unit", "Groupe en fin de vie utile"),
}
RELIEFS = {
    "substitution": Text(
        "Another unit bears the limit instead (section 5)",
        "Un autre groupe est soumis à la limite à sa place (article 5)",
    ),
    "deferral": Text("The limit is deferred (section 6)", "L’application de la limite est différée (article 6)"),
    "emergency": Text(
        "Exempted for an emergency (sections 7 and 8)", "Exempté pour une situation d’urgence (articles 7 et 8)"
    ),
    "temporary_exemption": Text(
        "Exempted while a capture system is built (section 9)",
        "Exempté pendant la construction d’un système de captage (article 9)",
    ),
    "twenty_four_months": Text("Exempted for 24 months (section 14)", "Exempté pendant vingt-quatre mois (article 14)"),
}
EFFECTS = RELIEFS | {
    "substituted": Text(
        "Bears the limit for another unit (section 5)", "Soumis à la limite à la place d’un autre groupe (article 5)"
    ),
    "shut_down": Text(
        "Shut down for the benefit of other units (section 6)", "Mis en arrêt au bénéfice d’autres groupes (article 6)"
    ),
    "capturing": Text(
        "Captures CO₂ for another unit’s exemption (section 14)",
        "Capte du CO₂ pour l’exemption d’un autre groupe (article 14)",
    ),
}
REPEALED = Text(
    "The regulations are repealed for this year (SOR/2024-263): no limit applies, and no report is due.",
    "Le règlement est abrogé pour cette année (DORS/2024-263) : aucune limite ne s’applique et aucun rapport n’est "
    "exigé.",
)


@dataclass(frozen=True)
class Effect:
    """What a granted application does to one unit, from `start` to `end` inclusive."""

    kind: str
    start: date
    end: date | None
    reference: str = ""

    @property
    def label(self) -> Text:
        return EFFECTS[self.kind]

    def covers(self, day: date) -> bool:
        return self.start <= day <= (self.end or day)


@dataclass(frozen=True)
class Life:
    edition: Edition
    commissioned: date
    converted: bool = False

    @property
    def end(self) -> date:
        edition = self.edition
        end = year_end(self.commissioned.year + int(edition.parameter("coal.useful_life")))
        if self.commissioned < date_of(edition, "middle_units_from"):
            end = min(end, date_of(edition, "early_units_end"))
        elif self.commissioned < date_of(edition, "late_units_from") or edition.applies("coal.late_units_capped"):
            end = min(end, date_of(edition, "other_units_end"))
        return months_after(end, edition.parameter("coal.converted_months")) if self.converted else end

    def status_on(self, day: date) -> Status:
        if day > self.end:
            return "old"
        return "new" if self.commissioned >= date_of(self.edition, "new_units_from") else "existing"


def is_repealed(edition: Edition) -> bool:
    return edition.applies("coal.repealed")


def days_under(effects: list[Effect], days: set[date], *kinds: str) -> set[date]:
    return {day for effect in effects if effect.kind in kinds for day in days if effect.covers(day)}


def limit_days(life: Life, effects: list[Effect], days: set[date]) -> set[date]:
    """Those of `days` on which subsection 3 (1) applies, unless the unit is on standby."""
    if is_repealed(life.edition):
        return set()
    first = max(date_of(life.edition, "in_force"), life.commissioned)
    end, new = life.end, life.status_on(life.commissioned) == "new"
    reached = {day for day in days if new or day > end} | days_under(effects, days, "substituted")
    return {day for day in reached if day >= first} - days_under(effects, days, *RELIEFS)


def main_period(life: Life, effects: list[Effect], year: set[date]) -> set[date]:
    """The days of the year's main report."""
    return limit_days(life, effects, year) or year - days_under(effects, year, "emergency") or year


def must_report(life: Life, effects: list[Effect], year: set[date]) -> bool:
    """Section 15."""
    last = max(year)
    concerned = life.status_on(last) != "existing" or days_under(effects, year, "substituted", "capturing")
    has_begun = last >= max(date_of(life.edition, "in_force"), life.commissioned)
    return bool(concerned) and has_begun and not is_repealed(life.edition)
