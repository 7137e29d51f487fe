"""Transfers of gas between establishments, as each side reports them in the version in force."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

import msgspec
from django.db.models import Q

from apps.common.folding import fold
from apps.declarations.content import content_of_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Declaration, Version
from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_editions
from apps.protocols.engine import Scope, Workings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.captured import Captured, read_captured
from apps.protocols.greenhouse.gases import schedule_of
from apps.protocols.greenhouse.received import sent_by
from apps.protocols.greenhouse.result import Transfer

# The product's own: two meters seldom agree to the tonne.
TOLERATED_SHARE, TOLERATED_CO2E = Decimal("0.01"), Decimal(1)

# An establishment on record, or else what the other side wrote.
Party = Establishment | str


@dataclass
class Match:
    """`sent` and `received` are None where that side reports nothing."""

    sender: Party
    receiver: Party
    gas: str
    gwp: Decimal
    sent: Decimal | None = None
    received: Decimal | None = None
    sender_declaration: UUID | None = None
    receiver_declaration: UUID | None = None

    @property
    def difference(self) -> Decimal:
        return (self.sent or Decimal(0)) - (self.received or Decimal(0))

    @property
    def co2e_apart(self) -> Decimal:
        return abs(self.difference) * self.gwp

    @property
    def differs(self) -> bool:
        if self.sent is None or self.received is None:
            return True
        return self.co2e_apart > max(TOLERATED_CO2E, TOLERATED_SHARE * max(self.sent, self.received) * self.gwp)

    @property
    def names_a_stranger(self) -> bool:
        return isinstance(self.sender, str) or isinstance(self.receiver, str)


def matches_of(year: int) -> list[Match]:
    """Those that differ first, the largest difference in CO₂ equivalent first."""
    in_force = Declaration.objects.filter(regime=GREENHOUSE_GASES, year=year, in_force__isnull=False)
    reporting = in_force.filter(in_force__summary__has_key="transfers").select_related("establishment", "in_force")
    declared = [(declaration, row) for declaration in reporting for row in _transfers(declaration.in_force)]
    parties = _Parties([row for _, row in declared], [declaration.establishment for declaration, _ in declared])
    senders = {parties.named_by(row, each.establishment) for each, row in declared if row.direction == "received"}
    unlisted = in_force.exclude(pk__in=reporting).filter(
        establishment__in=[s for s in senders if not isinstance(s, str)]
    )
    declared += [(declaration, row) for declaration in unlisted for row in _sent_in_file(declaration.in_force)]
    potentials = schedule_of(governing_editions(GREENHOUSE_GASES, [year])[year]) if declared else {}
    matches: dict[tuple[Party, Party, str], Match] = {}
    for declaration, row in declared:
        own, other = declaration.establishment, parties.named_by(row, declaration.establishment)
        key = (own, other, row.gas) if row.direction == "sent" else (other, own, row.gas)
        match = matches.setdefault(key, Match(key[0], key[1], row.gas, potentials.get(row.gas, Decimal(1))))
        setattr(match, row.direction, (getattr(match, row.direction) or 0) + row.tonnes)
    named = {party for key in matches for party in key[:2] if isinstance(party, Establishment)}
    filed: dict[Party, UUID] = {
        each.establishment: each.pk for each in in_force.filter(establishment__in=named).select_related("establishment")
    }
    for match in matches.values():
        match.sender_declaration = filed.get(match.sender)
        match.receiver_declaration = filed.get(match.receiver)
    return sorted(matches.values(), key=lambda match: (not match.differs, -match.co2e_apart, str(match.sender)))


def _transfers(version: Version | None) -> list[Transfer]:
    return msgspec.convert(version.summary["transfers"], list[Transfer]) if version else []


def _sent_in_file(version: Version | None) -> list[Transfer]:
    """Release 1.0.0 kept no list of transfers in its results."""
    if version is None or "transferred" not in greenhouse_result(version).captured_co2:
        return []
    content = content_of_version(version)
    rows, scope = {"captured": content.file.sections["captured"]}, Scope(content.edition, content.file.report_year, {})
    workings = Workings(scope.edition, scope.year)
    return sent_by(read_captured(workings, Reader(workings).read(Captured, rows, scope)))


class _Parties:
    """By NPRI number, then by name. Several sites may share a number, so one that reports a transfer comes first."""

    def __init__(self, rows: list[Transfer], reporting: list[Establishment]) -> None:
        wanted = Q(npri_id__in={_number(row) for row in rows} - {""}) | Q(name__in={row.site for row in rows})
        self.reporting = set(reporting)
        self.by_number: dict[str, set[Establishment]] = defaultdict(set)
        self.by_name: dict[str, set[Establishment]] = defaultdict(set)
        for establishment in {*reporting, *Establishment.objects.filter(wanted)}:
            self.by_number[establishment.npri_id].add(establishment)
            self.by_name[fold(establishment.name)].add(establishment)

    def named_by(self, row: Transfer, author: Establishment) -> Party:
        numbered = (self.by_number[_number(row)] if _number(row) else set()) - {author}
        named = self.by_name[fold(row.site)] - {author}
        either = numbered & named or numbered or named
        found = either & self.reporting if len(either) > 1 else either
        return next(iter(found)) if len(found) == 1 else row.site


def _number(row: Transfer) -> str:
    return "".join(character for character in row.npri_id if character in "0123456789").lstrip("0")
