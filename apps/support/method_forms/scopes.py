"""Which fields apply to a draft, and which answers decide that."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from apps.common.text import Text, TextError
from apps.protocols.engine.fields import Field, resolve
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import fields_with_strays
from apps.support.method_forms.posted import entry_in, rows_in

T = TypeVar("T")
NO_OPTIONS: Mapping[str, Text] = {}


def scope_of(kind: type[Inputs], entry: Mapping[str, Any], outer: Scope) -> Scope:
    return Reader(Findings()).read(kind, stored(entry), outer).scope


def settled(setting: T | Callable[[Scope], T], scope: Scope, meanwhile: T) -> T:
    """A form asks for units and options before the answers that they depend on are given."""
    try:
        return resolve(setting, scope)
    except (TextError, LookupError, AttributeError, TypeError):
        return meanwhile


def is_optional(field: Field[Any], scope: Scope) -> bool:
    """Whether it may be shown as optional: nothing comes of leaving it blank."""
    return not (field.expected or settled(field.needed, scope, True) or settled(field.required, scope, True))


def applying(kind: type[Inputs], entry: dict[str, Any], outer: Scope) -> dict[str, Any]:
    """The entry without the values of fields that do not apply."""
    scope, kept = scope_of(kind, entry, outer), {}
    for name, field in fields_with_strays(kind, entry).items():
        if name not in entry or not settled(field.applies, scope, True):
            continue
        kept[name] = entry[name]
        if isinstance(field, Group):
            kept[name] = applying(field.members, entry_in(entry[name]), scope)
        elif isinstance(field, Table) and (rows := rows_in(entry[name])):
            kept[name] = [row and (applying(field.row, row, scope) or None) for row in rows]
    return kept


def stored(draft: Any, *, blank_rows: bool = True) -> Any:
    """The draft without its spare rows and empty tables."""
    if isinstance(draft, list):
        rows = [stored(row, blank_rows=blank_rows) for row in draft if row is not None]
        return [row for row in rows if blank_rows or row != {}]
    if isinstance(draft, dict) and "file" not in draft:
        values = {name: stored(value, blank_rows=blank_rows) for name, value in draft.items()}
        return {name: value for name, value in values.items() if value not in (None, [], {})}
    return draft


class Dependencies:
    """Records the answers that conditions, units and options read. Changing one of those can change the form."""

    def __init__(self) -> None:
        self.read: set[str] = set()
        self.is_recording = False

    def scope(self, kind: type[Inputs], entry: Mapping[str, Any], outer: Scope, path: str) -> Scope:
        return outer.within(_RecordingValues(scope_of(kind, entry, outer).values, self, _without_rows(path)))

    def resolve(self, setting: T | Callable[[Scope], T], scope: Scope, meanwhile: T) -> T:
        self.is_recording = True
        answer = settled(setting, scope, meanwhile)
        self.is_recording = False
        return answer

    def includes(self, path: str) -> bool:
        return _without_rows(path) in self.read


class _RecordingValues(dict[str, Any]):
    def __init__(self, values: Mapping[str, Any], dependencies: Dependencies, path: str) -> None:
        super().__init__(values)
        self.dependencies, self.path = dependencies, path

    def __getitem__(self, name: str) -> Any:
        if self.dependencies.is_recording:
            self.dependencies.read.add(f"{self.path}.{name}")
        return super().__getitem__(name)


def _without_rows(path: str) -> str:
    return ".".join(part for part in path.split(".") if not part.isdigit())
