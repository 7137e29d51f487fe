"""Two states of a source, or of the rest of a draft, compared in words."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from apps.declarations.draft_content import edition_of
from apps.declarations.forms import NoticeForm, SourceForm
from apps.declarations.models import Draft
from apps.declarations.regimes import regime_of
from apps.declarations.states import State
from apps.protocols.engine import Inputs, Scope
from apps.protocols.engine.registry import Method, find_method, method_in
from apps.support.method_forms.in_words import Difference, Entered, Words, differences, differing


class Wording:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.edition = draft, edition_of(draft)
        self.scope = Scope(self.edition, draft.declaration.year, {})

    def differences(self, old: State | None, new: State | None) -> list[Difference]:
        old, new = old or {}, new or {}
        justified = [
            Difference(_("Justification"), each.old, each.new)
            for each in differing(old.get("justifications", {}), new.get("justifications", {}))
        ]
        entered = differences(self._entered(old), self._entered(new), self.scope)
        named = [Difference(each.label, self._name(each.old), self._name(each.new)) for each in entered]
        return [*differing(self._described(old), self._described(new)), *named, *justified]

    def _entered(self, state: State) -> Entered:
        if "sections" in state:
            return Entered(regime_of(self.draft.declaration.regime).sections_form(), state["sections"])
        method = self._method(state.get("method", ""))
        return Entered(method.inputs if method else Inputs, state.get("inputs", {}))

    def _described(self, state: State) -> Words:
        method, fields = self._method(state.get("method", "")), SourceForm.base_fields
        groups = (" → ".join(map(self._name, group)) for group in state.get("source_groups", []))
        words: dict[Any, Any] = {
            fields["name"].label: state.get("name"),
            _("Method"): method.title if method else state.get("method"),
            fields["installation"].label: state.get("installation") and self._installations.get(state["installation"]),
            fields["monitoring_system"].label: state.get("monitoring_system") and _("Yes"),
            fields["measured_by"].label: self._name(state.get("measured_by", "")),
            _("Notes"): state.get("notes"),
            _("Methods to apply"): state.get("elected_edition"),
            _("Sources split, merged or renamed"): " ; ".join(groups),
        }
        words |= {NoticeForm.base_fields[name].label: state.get("notice", {}).get(name) for name in NoticeForm.PARTS}
        for document in state.get("documents", []):
            label = _("Document “%(name)s”") % {"name": document["name"]}
            words[label] = f"{document['description'] or _('Attached')} ({document['file_id'][:6]})"
        return {str(label): str(value) for label, value in words.items() if value}

    def _method(self, key: str) -> Method | None:
        return (method_in(self.edition, key) or find_method(key)) if key else None

    def _name(self, text: str) -> str:
        """Some values are the identity of a source."""
        return self._sources.get(text, text) if len(text) == 36 else text

    @cached_property
    def _sources(self) -> dict[str, str]:
        removed = self.draft.changes.filter(after__isnull=True).values_list("source", "before__name")
        return {str(key): name for key, name in [*removed, *self.draft.sources.values_list("identity", "name")]}

    @cached_property
    def _installations(self) -> dict[str, str]:
        return {str(each.pk): each.name for each in self.draft.declaration.establishment.installations.all()}
