"""A form that two people may fill in at once. After a conflict it holds the changes of both."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError
from apps.support.accounts.acting import attempt
from apps.verification.on_file import mark_of, marks_of


@dataclass(frozen=True)
class Conflict:
    """`replaced` has the label and the saved value of each field that both changed, each in their own way."""

    reasons: list[str]
    replaced: list[tuple[str, str]]
    file_lost: bool


class MergingForm(forms.Form):
    seen = forms.JSONField(widget=forms.HiddenInput, required=False)

    conflict: Conflict | None = None

    def __init__(
        self, *args: Any, on_file: Mapping[str, Any], proposed: Mapping[str, Any] | None = None, **options: Any
    ) -> None:
        """What is `proposed` is shown where nothing is on file, and leaving it is no change."""
        super().__init__(*args, **options)
        self.on_file, self.proposed = on_file, proposed or {}
        shown = {name: value for name, value in self.proposed.items() if not on_file.get(name)}
        self.initial = {**on_file, **shown, **self.initial, "seen": marks_of(on_file)}

    def clean_seen(self) -> dict[str, str]:
        seen = self.cleaned_data["seen"]
        return seen if isinstance(seen, dict) else {}

    def merge(self, sent: "MergingForm") -> None:
        """Take what was changed in `sent`, and leave the rest as it is now on file."""
        seen, now, replaced = sent.cleaned_data["seen"], marks_of(self.on_file), []
        for field in self.visible_fields():
            name = field.name
            if name not in sent.cleaned_data or isinstance(field.field, forms.FileField):
                continue
            typed = mark_of(sent.cleaned_data[name])
            if name in self.proposed and typed == mark_of(self.proposed[name]):
                continue
            if name not in now or typed != seen.get(name):
                self.initial[name] = sent.cleaned_data[name]
                if name in now and now[name] not in (seen.get(name), typed):
                    replaced.append((str(field.label), _in_words(field.field, self.on_file[name])))
        self.conflict = Conflict(self._reasons(seen), replaced, bool(sent.files))

    def _reasons(self, seen: Mapping[str, str]) -> list[str]:
        changed = {name for name, mark in marks_of(self.on_file).items() if mark != seen.get(name)}
        reasons = []
        if "version" in changed:
            handed_over = _("The emitter handed over version %(number)s after you opened this page.")
            reasons.append(handed_over % {"number": self.on_file["version"].number})
        elif changed:
            reasons.append(_("This was saved by someone else, or in another tab, after you opened this page."))
        if "description" in seen and "description" not in self.on_file:
            reasons.append(_("This error was removed in the meantime. Saving logs it again."))
        return reasons


def save_or_merge(
    form: MergingForm, service: Callable[[dict[str, Any]], object], reopened: Callable[[], MergingForm]
) -> MergingForm | None:
    """None once it is saved. Otherwise the form to show: this one with its errors, or a merged one."""
    conflicts = []

    def save(values: dict[str, Any]) -> None:
        try:
            service(values)
        except ConflictError as conflict:
            conflicts.append(conflict)

    if not attempt(form, save):
        return form
    if not conflicts:
        return None
    merged = reopened()
    merged.merge(form)
    return merged


def _in_words(field: forms.Field, value: Any) -> str:
    if isinstance(field, forms.BooleanField):
        return _("Yes") if value else _("No")
    shown = field.prepare_value(value)
    if isinstance(field, forms.ChoiceField):
        shown = {str(key): label for key, label in field.choices}.get(str(shown))  # type: ignore[misc, union-attr]
    return str(shown or "—")
