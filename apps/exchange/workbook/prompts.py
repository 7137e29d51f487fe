"""How to ask for a field on a sheet, which cannot change as it is filled in the way that a page does."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.common.text import Text
from apps.exchange.workbook.cells import YES_NO, Entry, to_cell
from apps.method_forms.scopes import settled
from apps.protocols.engine.fields import Choice, Field, Flag, Month, Number, Share
from apps.protocols.engine.inputs import Inputs
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.reader import is_blank
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import unit_text

SHARE = Text("0 to 1, or %", "0 à 1, ou %")
SEVERAL_UNITS = Text("{units}, according to your choice", "{units}, selon votre choix")
OPTIONAL = Text("Optional.", "Facultatif.")
IF_BLANK = Text("If left blank: {value}.", "Si la case est vide : {value}.")
CONDITIONAL = Text("Only with certain choices.", "Seulement avec certains choix.")


@dataclass(frozen=True)
class Prospects:
    """The answers as they are, then with one open choice made, then with one default changed."""

    present: Scope
    undecided: list[Scope]
    otherwise: list[Scope]

    @classmethod
    def of(cls, kind: type[Inputs], entry: Entry, scope: Scope) -> "Prospects":
        found = cls(scope, [], [])
        for name, field in kind.fields().items():
            if isinstance(field, Choice | Flag) and is_blank(entry.get(name)) and settled(field.applies, scope, True):
                keys = settled(field.options_in, scope, {}) if isinstance(field, Choice) else YES_NO
                variants = found.undecided if scope[name] is None else found.otherwise
                variants += [scope.within({name: key}) for key in keys]
        return found

    def within(self, outer: "Prospects") -> "Prospects":
        """For a table's columns, which also depend on the source's answers."""
        row = self.present.values
        return Prospects(
            self.present,
            [*self.undecided, *(scope.within(row) for scope in outer.undecided)],
            [*self.otherwise, *(scope.within(row) for scope in outer.otherwise)],
        )

    def where_it_applies(self, field: Field[Any]) -> list[Scope]:
        for scopes in ([self.present, *self.undecided], self.otherwise):
            if found := [scope for scope in scopes if settled(field.applies, scope, True)]:
                return found
        return []


@dataclass(frozen=True)
class Prompt:
    """`unit` is empty unless it is settled."""

    field: Field[Any]
    unit: str
    shown_unit: str
    options: tuple[str, ...]
    hint: str
    needed: bool


def prompt_for(field: Field[Any], prospects: Prospects) -> Prompt:
    present = prospects.present
    scopes = prospects.where_it_applies(field) or [present]
    units = _units(field, scopes)
    shown = Text.join(map(unit_text, units), " · ")
    shown = SHARE if isinstance(field, Share) else SEVERAL_UNITS.format(units=shown) if len(units) > 1 else shown
    default = settled(field.default_in, present, None)
    applies = settled(field.applies, present, True)
    needed = default is None and bool(field.expected or settled(field.required, present, True))
    hints = [
        None if applies else CONDITIONAL,
        OPTIONAL if applies and default is None and not needed else None,
        None if default is None else IF_BLANK.format(value=_default(field, default, present)),
        settled(field.help, present, None),
    ]
    return Prompt(
        field,
        units[0] if len(units) == 1 else "",
        str(shown),
        _options(field, scopes),
        " ".join(str(hint) for hint in hints if hint),
        applies and needed,
    )


def _units(field: Field[Any], scopes: list[Scope]) -> list[str]:
    if not isinstance(field, Number):
        return []
    return list(dict.fromkeys(unit for scope in scopes if (unit := settled(field.unit, scope, ""))))


def _options(field: Field[Any], scopes: list[Scope]) -> tuple[str, ...]:
    if isinstance(field, Flag | Month):
        return tuple(map(str, YES_NO.values() if isinstance(field, Flag) else MONTHS))
    if not isinstance(field, Choice):
        return ()
    labels: dict[str, Text] = {}
    for scope in scopes if callable(field.options) else scopes[:1]:
        labels |= settled(field.options_in, scope, {})
    return tuple(dict.fromkeys(map(str, labels.values())))


def _default(field: Field[Any], default: Any, scope: Scope) -> object:
    return Decimal(default) if isinstance(field, Number) else to_cell(field, default, scope)
