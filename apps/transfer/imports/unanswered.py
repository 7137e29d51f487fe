"""Choices that a declaration file may leave out, but that a person who enters figures must be asked."""

from typing import Any

from apps.protocols.engine import Inputs, Scope, Table
from apps.protocols.engine.entry_fields import UNANSWERED, AskedChoice
from apps.support.method_forms.scopes import scope_of, settled


def with_choices_asked(kind: type[Inputs], inputs: dict[str, Any], outer: Scope) -> dict[str, Any]:
    """Each such choice that applies and is blank is marked as unanswered, as the source's form would have it."""
    fields = kind.fields()
    lacking = [each for each in fields.values() if isinstance(each, AskedChoice) and not inputs.get(each.name)]
    if not lacking:
        return inputs
    scope = scope_of(kind, {name: inputs[name] for name in inputs if not isinstance(fields.get(name), Table)}, outer)
    return inputs | {each.name: UNANSWERED for each in lacking if settled(each.applies, scope, False)}
