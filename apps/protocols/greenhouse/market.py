"""What the ministry has recorded of an establishment, on which its duties depend."""

from collections.abc import Sequence
from dataclasses import dataclass

from apps.common.text import Text
from apps.protocols.declaration import DeclarationFile, MarketPeriod

COVERED, OPTED_IN, OUTSIDE = "covered", "opted_in", "outside"
STATUSES = {
    COVERED: Text("Covered", "Assujetti"),
    OPTED_IN: Text("Opted in", "Adhérent volontaire"),
    OUTSIDE: Text("Outside the listed sectors", "Hors des secteurs visés"),
}

_BETWEEN = Text("{status}, from {first} to {last}", "{status}, de {first} à {last}")
_ONWARD = Text("{status}, from {first} on", "{status}, à partir de {first}")
_REGISTERED = Text("(registration on {day})", "(inscription le {day})")
_RENEWABLE = Text("(the end of a compliance period)", "(fin d’une période de conformité)")


def period_in_words(period: MarketPeriod) -> Text:
    words = _ONWARD if period.last_year is None else _BETWEEN
    said = words.format(status=STATUSES[period.status], first=period.first_year, last=period.last_year)
    registered = [_REGISTERED.format(day=period.registered_on)] if period.registered_on else []
    return Text.join([said, *[_RENEWABLE] * period.may_be_renewed, *registered], " ")


@dataclass(frozen=True)
class Recorded:
    """`extended_duty` is the case of section 6.1 in which the duty to report lasts nine years."""

    periods: Sequence[MarketPeriod] = ()
    extended_duty: bool = False
    closed_in: int | None = None

    @classmethod
    def in_file(cls, file: DeclarationFile) -> "Recorded":
        periods = file.market_periods
        if not periods and file.covered_until is not None:
            periods = [MarketPeriod(status="covered", first_year=0, last_year=file.covered_until, may_be_renewed=True)]
        establishment = file.identity.get("establishment")
        closed_in = str(establishment.get("closed_on"))[:4] if isinstance(establishment, dict) else ""
        return cls(periods, file.extended_duty, int(closed_in) if closed_in.isdecimal() else None)

    def period_of(self, year: int) -> MarketPeriod | None:
        """Coverage, if periods overlap."""
        return self.coverage_of(year) or next((period for period in self.periods if period.holds(year)), None)

    def coverage_of(self, year: int) -> MarketPeriod | None:
        return next((period for period in self.periods if period.status != OUTSIDE and period.holds(year)), None)

    def out_of_market_until(self, year: int) -> int | None:
        """The latest earlier year whose emissions no longer give a duty, the ministry having ended or ruled it out."""
        ends = [period.last_year for period in self.periods if period.status == OUTSIDE or not period.may_be_renewed]
        return max((end for end in ends if end is not None and end < year), default=None)
