"""Where a stored copy differs from what the record gives. The worker mends these, and `audit` reports them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Model

from apps.declarations.filings import filings_of, open_questions_of
from apps.declarations.models import Declaration
from apps.declarations.regimes import all_regimes
from apps.facilities.models import Establishment
from apps.ministry.review.campaign.standings import is_stored, stored_row
from apps.ministry.review.desk.cases import case_columns
from apps.ministry.review.models import Case, StoredStanding
from apps.standing.derive import standings_of

COLUMNS = [field.attname for field in StoredStanding._meta.fields if not field.primary_key]

# By column: what is stored, and what is derived.
Columns = dict[str, tuple[Any, Any]]


@dataclass(frozen=True)
class StaleRow:
    """One side is None for a row that is missing, or that should not be there."""

    stored: StoredStanding | None
    derived: StoredStanding | None
    columns: Columns

    @property
    def row(self) -> StoredStanding:
        row = self.derived or self.stored
        assert row is not None
        return row


@dataclass(frozen=True)
class Differences:
    standings: list[StaleRow]
    # Of each declaration and its case, in the order in which to lock them.
    declarations: list[tuple[Declaration, Columns]]


def differences_in(establishments: list[Establishment], today: date) -> Differences:
    standings = standings_of(establishments, today)
    derived = {(each.establishment.pk, each.year): stored_row(each) for each in standings if is_stored(each)}
    rows = StoredStanding.objects.filter(establishment__in=establishments)
    stored = {(row.establishment_id, row.year): row for row in rows}
    compared = (_compared(stored.get(key), derived.get(key)) for key in stored.keys() | derived.keys())
    opinions = {each.declaration.pk: each.opinion for each in standings if each.declaration}
    declarations = sorted(_declarations(establishments, opinions), key=lambda found: found[0].pk)
    return Differences([row for row in compared if row.columns], declarations)


def _compared(stored: StoredStanding | None, derived: StoredStanding | None) -> StaleRow:
    columns = _differing(stored, {name: getattr(derived, name) for name in COLUMNS}) if derived else {}
    return StaleRow(stored, derived, columns if derived else {"row": ("present", "absent")})


def _declarations(
    establishments: list[Establishment], opinions: dict[Any, str]
) -> Iterator[tuple[Declaration, Columns]]:
    by_id = {each.pk: each for each in establishments}
    filings = filings_of(by_id, *(regime.key for regime in all_regimes()))
    ids = [filing.declaration.pk for filing in filings]
    questions, cases = open_questions_of(ids), Case.objects.in_bulk(ids)
    for filing in filings:
        declaration = filing.declaration
        state = {"status": filing.status, "in_force_id": filing.in_force.pk if filing.in_force else None}
        found = _differing(declaration, state | {"opinion": opinions.get(declaration.pk, "")})
        if columns := case_columns(filing, by_id[declaration.establishment_id], questions[declaration.pk]):
            found |= {f"case.{name}": pair for name, pair in _differing(cases.get(declaration.pk), columns).items()}
        if found:
            yield declaration, found


def _differing(stored: Model | None, derived: dict[str, Any]) -> Columns:
    if stored is None:
        return {"row": ("absent", "present")}
    return {name: (getattr(stored, name), value) for name, value in derived.items() if getattr(stored, name) != value}
