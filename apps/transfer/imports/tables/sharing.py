"""Giving each fuel or meter of a sheet to a source."""

from typing import Any
from uuid import uuid4

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext as _

from apps.common.tabular.questions import Answer
from apps.common.text import Text
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Draft, DraftSource
from apps.protocols.engine.edition import Edition
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables.page import name_alike
from apps.transfer.imports.tables.plan import Part, Plan
from apps.transfer.imports.tables.remembering import remembered_sources
from apps.transfer.imports.tables.target import table_of

NEW, LEFT_OUT = "new", "none"


class SharesForm(forms.Form):
    def __init__(self, upload: Upload, draft: Draft, plan: Plan, data: Any) -> None:
        super().__init__(data)
        self.plan, self.shares = plan, plan.shares
        edition = edition_of(draft)
        sources = [source for source in draft.sources.all() if table_of(source, upload.table, edition)]
        options = [
            ("", _("Choose…")),
            *((str(source.identity), _described(source, edition)) for source in sources),
            (NEW, _("A new source")),
            (LEFT_OUT, _("Leave it out")),
        ]
        likely = _likely_sources(self.shares, sources, remembered_sources(upload), edition)
        for index, share in enumerate(self.shares):
            part = self.part_of(share)
            if plan.parts[0].share:
                initial = LEFT_OUT if part is None else NEW if part.new_name else part.source
            else:
                initial = likely.get(index, NEW if likely else "")
            self.fields[f"source_{index}"] = forms.ChoiceField(
                label=_("Source for “%(name)s”") % {"name": share.label}, choices=options, initial=initial
            )
            self.fields[f"name_{index}"] = forms.CharField(
                label=_("Its name, if it is new"),
                required=False,
                max_length=200,
                initial=(part and part.new_name) or str(share.label)[:200],
            )

    def pairs(self) -> list[tuple[BoundField, BoundField]]:
        return [(self[f"source_{index}"], self[f"name_{index}"]) for index in range(len(self.shares))]

    def part_of(self, share: Answer) -> Part | None:
        return next((part for part in self.plan.parts if part.share == share), None)

    def clean(self) -> None:
        chosen = [self.cleaned_data.get(f"source_{index}") for index in range(len(self.shares))]
        for index, source in enumerate(chosen):
            if source == NEW and self.cleaned_data.get(f"name_{index}") == "":
                self.add_error(f"name_{index}", _("Give the new source a name."))
            elif source not in (None, NEW, LEFT_OUT) and source in chosen[:index]:
                self.add_error(f"source_{index}", _("This source is already chosen above. Each takes one part."))
        if set(chosen) == {LEFT_OUT}:
            self.add_error(None, _("Give at least one part to a source."))

    def parts(self) -> list[Part]:
        """A part whose source is unchanged keeps its answers."""
        parts = []
        for index, share in enumerate(self.shares):
            source, part = self.cleaned_data[f"source_{index}"], self.part_of(share)
            if source == LEFT_OUT:
                continue
            if part is None or source != (NEW if part.new_name else part.source):
                part = self.plan.new_part(str(uuid4()) if source == NEW else source, share)
            part.new_name = self.cleaned_data[f"name_{index}"] if source == NEW else ""
            parts.append(part)
        return parts


def _fuel_of(source: DraftSource, edition: Edition) -> Text | None:
    fuel = edition.all_fuels().get(str(source.inputs.get("fuel")))
    return fuel.label if fuel else None


def _described(source: DraftSource, edition: Edition) -> str:
    return f"{source.name} ({fuel})" if (fuel := _fuel_of(source, edition)) else source.name


def _likely_sources(
    shares: list[Answer], sources: list[DraftSource], earlier: dict[str, str], edition: Edition
) -> dict[int, str]:
    """By the share's position: the source that it filled last time, or the only one named like it or burning it."""
    names = {
        str(source.identity): [source.name, *((fuel.en, fuel.fr) if (fuel := _fuel_of(source, edition)) else ())]
        for source in sources
    }
    likely = {}
    for index, share in enumerate(shares):
        alike = [key for key, words in names.items() if any(name_alike(share.label.en, each) for each in words)]
        if earlier.get(share.label.en) in names:
            likely[index] = earlier[share.label.en]
        elif len(alike) == 1:
            likely[index] = alike[0]
    return {index: key for index, key in likely.items() if [*likely.values()].count(key) == 1}
