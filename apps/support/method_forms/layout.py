"""From declared fields and a draft to the parts of the form."""

from collections.abc import Container, Sequence
from typing import Any

from apps.protocols.engine.fields import Field
from apps.protocols.engine.inputs import Group, Inputs, Place, Table
from apps.protocols.engine.results import Finding
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import fields_with_strays
from apps.support.method_forms.controls import control_for
from apps.support.method_forms.parts import Control, Fieldset, Part, Section
from apps.support.method_forms.placing import Placing
from apps.support.method_forms.posted import entry_in
from apps.support.method_forms.scopes import Dependencies, stored
from apps.support.method_forms.table_layout import TableLayout


class Layout:
    def __init__(self, findings: Sequence[Finding], importable: bool, known: Container[str]) -> None:
        """`known` holds the texts already stored."""
        self.known = known
        self.placing, self.dependencies, self.importable = Placing(findings), Dependencies(), importable
        self.controls: list[Control] = []

    def parts(
        self, kind: type[Inputs], entry: dict[str, Any], outer: Scope, path: str, place: Place | None, within: str = ""
    ) -> list[Part]:
        """`place` is None in a row that is not stored, which no finding can be about."""
        scope = self.dependencies.scope(kind, entry, outer, path)
        parts: list[Part] = []
        sections: dict[str, Section] = {}
        for name, field in fields_with_strays(kind, entry).items():
            if not self.dependencies.resolve(field.applies, scope, True):
                continue
            placed = len(self.placing.placed)
            part = self.part(field, f"{path}.{name}", entry.get(name), scope, place and place.of(field), within)
            if field.section is None:
                parts.append(part)
                continue
            if (title := str(field.section)) not in sections:
                sections[title] = Section(name=f"{part.name}.section", label=title)
                parts.append(sections[title])
            sections[title].parts.append(part)
            sections[title].is_open |= bool(stored({name: entry.get(name)})) or len(self.placing.placed) > placed
        self.mark_shaping(path)
        return parts

    def part(self, field: Field[Any], path: str, value: Any, scope: Scope, place: Place | None, within: str) -> Part:
        part: Part
        if isinstance(field, Table):
            part = TableLayout(self, field, path, scope).build(value)
            self.placing.claim(part, Place(field))
        elif isinstance(field, Group):
            label, help_text = str(field.label), str(self.dependencies.resolve(field.help, scope, None) or "")
            members = self.parts(field.members, entry_in(value), scope, path, Place(field), label)
            part = Fieldset(name=path, label=label, place=label, help=help_text, parts=members)
        else:
            return self.control(field, path, value, scope, place, within, in_grid=False)
        if place:
            self.placing.claim(part, place)
        return part

    def control(
        self, field: Field[Any], path: str, value: Any, scope: Scope, place: Place | None, within: str, *, in_grid: bool
    ) -> Control:
        control = control_for(field, path, value, scope, self.dependencies, in_grid=in_grid)
        if control.widget == "number" and "," in control.value and control.value in self.known:
            # A change of language respells the comma in a decimal field, which would settle an ambiguous one.
            control.widget = "signed"
        control.place = f"{within}, {control.label}" if within else control.label
        if place:
            self.placing.claim(control, place)
        self.controls.append(control)
        return control

    def mark_shaping(self, path: str) -> bool:
        """Mark the controls under `path` on which other fields depend, and say whether there are any.

        When a condition reads a whole table or group, all of its controls count, except the numbers.
        """
        under = [control for control in self.controls if control.name.startswith(f"{path}.")]
        for control in under:
            is_words = control.widget not in ("number", "signed")
            control.shapes = self.dependencies.includes(control.name) or (
                is_words and self.dependencies.includes(control.name.rpartition(".")[0])
            )
        return any(control.shapes for control in under)
