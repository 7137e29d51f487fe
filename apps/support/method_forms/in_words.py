"""What differs between two sets of inputs as stored, however wrong or incomplete, in the words of their form."""

from calendar import monthrange
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.common.canonical import fingerprint
from apps.common.reading_numbers import read_amount
from apps.common.text import TextError, current_language
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.fields import Choice, Field, Flag, Month, Number
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import as_text, fields_with_strays, shown
from apps.support.method_forms.posted import entry_in, rows_in
from apps.support.method_forms.scopes import NO_OPTIONS, scope_of, settled
from apps.support.method_forms.templatetags.results import cell, unit

# Of a table that changed in more rows, only these first are spelt out.
MOST_ROWS = 60

Words = dict[str, str]


@dataclass(frozen=True)
class Difference:
    """A blank stands for no value."""

    label: str
    old: str
    new: str


@dataclass(frozen=True)
class Entered:
    kind: type[Inputs]
    values: Mapping[str, Any]


def differing(old: Words, new: Words) -> list[Difference]:
    pairs = ((label, old.get(label, ""), new.get(label, "")) for label in new | old)
    return [Difference(label, was, now) for label, was, now in pairs if was != now]


def differences(old: Entered, new: Entered, outer: Scope) -> list[Difference]:
    """A value that is stored as it was is no difference, whatever else changed around it."""
    return differing(dict(_words(old, new.values, outer)), dict(_words(new, old.values, outer)))


def _words(entered: Entered, other: Mapping[str, Any], outer: Scope, within: str = "") -> Iterator[tuple[str, str]]:
    values = entered.values
    fields = fields_with_strays(entered.kind, dict(values))
    scope = scope_of(entered.kind, {name: v for name, v in values.items() if not _is_long(v)}, outer)
    labels: Counter[str] = Counter()
    for name, field in fields.items():
        labels[str(field.label)] += 1
        label = _numbered(f"{within}{field.label}", labels[str(field.label)])
        if (value := values.get(name)) in (None, other.get(name)):
            continue
        if isinstance(field, Table):
            yield from _table(field, value, other.get(name), scope, label)
        elif isinstance(field, Group):
            yield from _words(Entered(field.members, entry_in(value)), entry_in(other.get(name)), scope, f"{label}, ")
        else:
            yield label, _value(field, value, scope)


def _table(table: Table[Any], value: Any, other: Any, scope: Scope, label: str) -> Iterator[tuple[str, str]]:
    if (rows := rows_in(value)) is None:
        # The same file may be read in another way.
        mark = f" ({fingerprint(value)[:6]})" if entry_in(other).get("file") == entry_in(value).get("file") else ""
        yield label, _("File “%(name)s”") % {"name": entry_in(value).get("file", "")} + mark
        return
    others = rows_in(other) or []
    changed, counterparts = _named(table, rows, others, scope), _named(table, others, rows, scope)
    for name, row in list(changed.items())[:MOST_ROWS]:
        # What names a row is not repeated, unless the row has nothing else.
        naming = {column: row[column] for column in (table.dated_by, table.ended_by) if column in row}
        counterpart = counterparts.get(name) or (naming if naming != row else {})
        yield from _words(Entered(table.row, row), counterpart, scope, f"{label}, {name}, ")
    if len(changed) > MOST_ROWS:
        more = _("%(count)s more rows") % {"count": len(changed) - MOST_ROWS}
        yield f"{label}, …", f"{more} ({fingerprint(rows)[:6]})"


def _named(table: Table[Any], rows: list[Any], others: list[Any], scope: Scope) -> dict[str, dict[str, Any]]:
    """The rows that `others` lacks, by their dates and names, or else by their number."""
    common, seen, found = Counter(map(as_text, others)), Counter[str](), {}
    columns = table.row.fields()
    naming = [name for name in dict.fromkeys([table.dated_by, table.ended_by, *table.unique]) if name in columns]
    for number, row in enumerate(rows, 1):
        common[as_text(row)] -= 1
        if not row or common[as_text(row)] >= 0:
            continue
        parts = [_value(columns[column], row[column], scope) for column in naming if row.get(column)]
        name = " – ".join(_with_month(parts, scope.year))
        seen[name] += 1
        found[_numbered(name, seen[name]) if name else _("row %(number)s") % {"number": number}] = row
    return found


def _with_month(parts: list[str], year: int) -> list[str]:
    """A period that is one of the year's months goes by its name."""
    for number, month in enumerate(MONTHS, 1):
        if parts[:2] == [f"{year}-{number:02}-{day:02}" for day in (1, monthrange(year, number)[1])]:
            return [str(month), *parts[2:]]
    return parts


def _value(field: Field[Any], stored: Any, scope: Scope) -> str:
    text = shown(field, stored, "," if current_language() == "fr" else None)
    try:
        if isinstance(field, Number):
            number, written = read_amount(as_text(stored))
            return f"{cell(number)} {unit(written or settled(field.unit, scope, ''))}".strip()
        if isinstance(field, Flag):
            return _("Yes") if field.read(stored, scope) else _("No")
        if isinstance(field, Month):
            return str(MONTHS[field.read(stored, scope) - 1])
    except TextError:
        return text
    if isinstance(field, Choice):
        options = settled(field.options_in, scope, NO_OPTIONS)
        return "" if stored == UNANSWERED else str(options.get(text, text))
    return text


def _numbered(label: str, rank: int) -> str:
    return label if rank == 1 else f"{label} ({rank})"


def _is_long(value: Any) -> bool:
    return isinstance(value, list) and len(value) > MOST_ROWS
