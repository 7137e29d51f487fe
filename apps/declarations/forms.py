from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.common.canonical import fingerprint
from apps.common.errors import ConflictError
from apps.declarations.draft_content import edition_of
from apps.declarations.interruptions import input_typed_in
from apps.declarations.models import Draft, DraftSource
from apps.declarations.models.drafts import Edited
from apps.declarations.services.editing import Seen
from apps.facilities.identity import identity_of
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES, Method, method_in
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.matching import match_sources
from apps.support.database.compiled import compiled
from apps.support.storage.uploads import UploadField
from apps.support.ui.keeping.autosaving import being_typed, is_automatic, is_live


def long_text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=10_000, widget=forms.Textarea({"rows": 4}), **options)


class EditingForm(forms.Form):
    """Carries what the page had loaded, so that a save over someone else's is noticed.

    `part` gives the values that the page holds, where they are only some of those of `edited`.
    """

    revision = forms.IntegerField(widget=forms.HiddenInput)
    editor = forms.CharField(widget=forms.HiddenInput, max_length=40)
    shown = forms.CharField(widget=forms.HiddenInput, required=False)
    # What someone else had saved when the page told of the conflict. Only a person's own Save replaces it.
    replaces = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(
        self, edited: Edited, data: Any = None, *, part: Callable[[Any], object] | None = None, **options: Any
    ) -> None:
        self.edited, self.part, self.conflict = edited, part, ""
        loaded = {} if data else {"revision": edited.revision, "editor": uuid4().hex, "shown": self._mark(edited)}
        super().__init__(data, initial=loaded | options.pop("initial", {}), prefix="about", **options)

    @contextmanager
    def saving(self, request: HttpRequest) -> Iterator[Seen]:
        """Gives what the page had seen. A save that is refused for it leaves its words in `conflict`."""
        try:
            with transaction.atomic():
                yield self.seen(request)
                self._read_again()
                self._put(revision=self.edited.revision, shown=self._mark(self.edited), replaces="")
                if not is_automatic(request):
                    # The browser may send the page's former values again, and they must not pass for its latest.
                    self._put(editor=uuid4().hex)
        except ConflictError as refusal:
            self.conflict = str(refusal)
            if not is_live(request):
                self._read_again()
                self._put(replaces=self._mark(self.edited))

    def seen(self, request: HttpRequest) -> Seen:
        self.is_valid()
        given, automatic = self.cleaned_data, is_automatic(request)
        revision, editor = given.get("revision", -1), given.get("editor", "")
        shown = (not automatic and given.get("replaces")) or given.get("shown")
        typing = being_typed(request)
        return Seen(
            revision,
            editor,
            (lambda edited: self._mark(edited) == shown) if shown else None,
            automatic,
            typing if input_typed_in(typing) else {},
        )

    @property
    def may_replace(self) -> bool:
        return bool(self["replaces"].value())

    def _read_again(self) -> None:
        self.edited.refresh_from_db(fields=None if self.part else ["revision"])

    def _mark(self, edited: Edited) -> str:
        return fingerprint(self.part(edited))[:16] if self.part else str(edited.revision)

    def _put(self, **values: object) -> None:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name, value in values.items():
            self.data[self.add_prefix(name)] = str(value)


class StartForm(forms.Form):
    year = forms.TypedChoiceField(
        label=_("Report year"), coerce=int, help_text=_("The calendar year in which the emissions took place.")
    )
    from_last_year = forms.BooleanField(
        label=_("Start from the sources of the last declaration"),
        required=False,
        initial=True,
        help_text=_("Their names, methods and choices are copied. No quantity or analysis is."),
    )

    def __init__(self, data: Any, *, years: list[int], year: int, has_earlier: bool) -> None:
        super().__init__(data, initial={"year": year})
        self.fields["year"].choices = [(choice, choice) for choice in years]  # type: ignore[attr-defined]
        if not has_earlier:
            del self.fields["from_last_year"]


class SourceNameForm(forms.Form):
    name = forms.CharField(
        label=_("Name of the source"),
        max_length=200,
        help_text=_("As you know it on site, such as “Boiler 2, natural gas”."),
    )
    installation: forms.ModelChoiceField = forms.ModelChoiceField(
        None, label=_("Installation"), required=False, empty_label=_("The establishment as a whole")
    )

    def offer_installations(self, draft: Draft) -> None:
        establishment = draft.declaration.establishment
        named = [item["id"] for item in identity_of(establishment, draft.declaration.year)["installations"]]
        if not named:
            del self.fields["installation"]
            return
        field = self.fields["installation"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = establishment.installations.filter(pk__in=named)
        if len(named) == 1:
            field.initial = named[0]
        else:
            field.empty_label = _("Choose…")


class NewSourceForm(SourceNameForm):
    """`identity` is that of the source to come, which is there already if the filer has come back to this page."""

    def __init__(self, draft: Draft, identity: UUID, data: Any, **options: Any) -> None:
        self.draft, self.identity = draft, identity
        if added := draft.sources.filter(identity=identity).values("name", "installation").first():
            options["initial"] = added
        super().__init__(data, **options)
        self.is_added = bool(added)
        self.offer_installations(draft)

    def clean(self) -> None:
        """Someone who went back further, and names the same source again, gets the one that is still empty."""
        place = self.cleaned_data.get("installation")
        others = self.draft.sources.filter(name=self.cleaned_data.get("name", ""), installation=place)
        if (namesake := others.defer("result").first()) is None or others.filter(identity=self.identity).exists():
            return
        if self.is_added or not self.may_take(namesake):
            self.add_error("name", _("The declaration already has a source of this name. Give this one another."))
        else:
            self.identity = namesake.identity

    def may_take(self, namesake: DraftSource) -> bool:
        return not namesake.inputs


class DuplicateForm(NewSourceForm):
    with_figures = forms.TypedChoiceField(
        label=_("What to copy"),
        choices=[
            ("no", _("Its method, choices and own factors, with no quantity")),
            ("yes", _("Its quantities and analyses too, which then count twice until you change them")),
        ],
        coerce=lambda answer: answer == "yes",
        initial="no",
        widget=forms.RadioSelect,
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.is_added:
            del self.fields["with_figures"]

    def may_take(self, namesake: DraftSource) -> bool:
        return False


class SourceForm(EditingForm, SourceNameForm):
    monitoring_system = forms.BooleanField(
        label=_("This equipment has a continuous emission monitoring system"),
        required=False,
        help_text=_("Section 6.3 then requires that its data be used."),
    )
    measured_by = forms.ChoiceField(
        label=_("Monitored stack that already measures this source"),
        required=False,
        help_text=_("What that stack measures is then counted there only."),
    )
    notes = long_text(_("Notes for the verifier and the reviewers"), required=False)

    PARTS = ("name", "installation", "monitoring_system", "measured_by", "notes")

    def __init__(self, source: DraftSource, data: Any) -> None:
        super().__init__(source, data, initial={name: getattr(source, name) for name in self.PARTS})
        self.offer_installations(source.draft)
        edition = edition_of(source.draft)
        others = _other_sources(source.draft_id, source.pk)
        stacks = [
            (str(identity), name) for identity, name, method in others if _is_monitored(method_in(edition, method))
        ]
        self.fields["measured_by"].choices = [("", _("None")), *stacks]  # type: ignore[attr-defined]
        is_greenhouse = source.draft.declaration.regime == GREENHOUSE_GASES
        if not is_greenhouse or _is_monitored(method_in(edition, source.method)):
            del self.fields["monitoring_system"]
        if not (is_greenhouse and stacks) and not source.measured_by:
            del self.fields["measured_by"]

    def parts(self) -> dict[str, Any]:
        """Those that are valid, so that a wrong one does not keep the rest from being saved."""
        self.is_valid()
        return {name: self.cleaned_data[name] for name in self.PARTS if name in self.cleaned_data}


class DocumentForm(forms.Form):
    file = UploadField(
        label=_("File"), help_text=_("Up to 100 MB: an invoice, an analysis, a calibration certificate…")
    )
    description = forms.CharField(label=_("What it shows"), max_length=500, required=False)
    source: forms.ModelChoiceField = forms.ModelChoiceField(
        None,
        label=_("Source that it supports"),
        required=False,
        to_field_name="identity",
        empty_label=_("The declaration as a whole"),
    )

    def __init__(self, draft: Draft, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["source"].queryset = draft.sources.defer("inputs", "result")  # type: ignore[attr-defined]


class NotesForm(EditingForm):
    notes = long_text(_("Notes for the verifier and the reviewers"), required=False)


class NoticeForm(EditingForm):
    differences = long_text(
        _("Differences between the initial and the corrected declaration"),
        required=False,
        help_text=_("In your own words. The values that changed are listed for you."),
    )
    circumstances = long_text(_("Circumstances that led to the errors or omissions"), required=False)
    remedies = long_text(_("Corrective measures taken, if any"), required=False)

    PARTS = ("differences", "circumstances", "remedies")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # They are saved when blank, yet needed to sign, so they are not marked optional.
        for name in self.PARTS[:2]:
            self.fields[name].required = not self.is_bound


class RegroupingForm(forms.Form):
    """For each source that a correction adds or removes, the one that it came from or went into."""

    def __init__(
        self, data: Any, initial: Sequence[SourceResult], corrected: Sequence[SourceResult], groups: list[list[str]]
    ) -> None:
        super().__init__(data, prefix="group")
        self.stated, matches = groups, match_sources(initial, corrected)
        added = [source for index, source in enumerate(corrected) if index not in matches]
        removed = [source for index, source in enumerate(initial) if index not in matches.values()]
        questions = [
            (added, initial, _("“%(name)s” is new. It was first declared within"), _("No source: it was left out")),
            (removed, corrected, _("“%(name)s” is gone. It is now declared within"), _("No source: it was in error")),
        ]
        for sources, others, label, neither in questions:
            for source in sources if others else ():
                self.fields[source.id] = forms.ChoiceField(
                    label=label % {"name": source.name},
                    choices=[("", neither), *((other.id, other.name) for other in others)],
                    initial=self._grouped_with(source, others, [*added, *removed]),
                    required=False,
                )

    def groups(self) -> list[list[str]]:
        """A file or a program can state groups that are more than pairs. They stay until an answer changes."""
        if not self.has_changed():
            return self.stated
        return [[source, other] for source, other in self.cleaned_data.items() if other]

    def _grouped_with(
        self, source: SourceResult, others: Sequence[SourceResult], asked: list[SourceResult]
    ) -> str | None:
        for group in (group for group in self.stated if source.id in group or source.name in group):
            # A pair that answers another question is shown there alone.
            if len(group) == 2 and any(each.id == group[0] for each in asked if each is not source):
                continue
            for other in others:
                if other.id in group or other.name in group:
                    return other.id
        return None


class ElectionForm(forms.Form):
    def __init__(self, data: Any, editions: list[Edition], chosen: str) -> None:
        super().__init__(data)
        self.fields["edition"] = forms.ChoiceField(
            label=_("Methods to apply"),
            choices=[(edition.id, str(edition.title)) for edition in editions],
            initial=chosen,
            widget=forms.RadioSelect,
        )


class SubmissionFilter(forms.Form):
    search = forms.CharField(label=_("Establishment or receipt number"), required=False)

    def __init__(self, data: Any, years: range) -> None:
        super().__init__(data)
        choices = [("", "—"), *((year, year) for year in years)]
        self.fields["year"] = forms.TypedChoiceField(
            label=_("Report year"), choices=choices, coerce=int, required=False
        )


def _is_monitored(method: Method | None) -> bool:
    return bool(method and method.monitored)


@compiled
def _other_sources(draft_id: UUID, source_pk: int) -> QuerySet[DraftSource, tuple[UUID, str, str]]:
    return DraftSource.objects.filter(draft=draft_id).exclude(pk=source_pk).values_list("identity", "name", "method")
