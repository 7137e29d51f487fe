"""The forms for what a method says of itself, and the base of those for its pieces."""

import re
from typing import Any

from django.utils.translation import gettext as _

from apps.common.canonical import fingerprint
from apps.common.errors import RefusedError
from apps.facilities.choices import Sector
from apps.ministry.review.editions.codes import code_from
from apps.ministry.review.editions.entries import entry_in, with_entry
from apps.ministry.review.editions.forms.entry import (
    CodeField,
    EntryForm,
    FormulaField,
    line,
    one_of,
    some_of,
    tick,
)
from apps.ministry.review.editions.pieces import PIECES, Place, item_at, items_at, with_items
from apps.protocols.editions.law_words import VALUES
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine import Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import MethodSpec
from apps.protocols.engine.registry import GREENHOUSE_GASES, methods_in, spec_in

METHOD_KEY = re.compile(r"[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*")
BAD_KEY = Text(
    "Write it as qc18.nickel: two words in lower case and without accents, with a dot between them.",
    "Écrivez-le comme qc18.nickel : deux mots en minuscules et sans accent, séparés par un point.",
)
KEY_TAKEN = Text("Another method has this code.", "Une autre méthode a ce code.")


class MethodForm(EntryForm):
    def __init__(self, data: Any, edition: Edition, key: str, item: MethodSpec | None, *, is_new: bool) -> None:
        """A new method starts from `item`, if there is one. A new one with a `key` takes that method's place."""
        self.key, self.is_new = key, is_new
        super().__init__(data, edition, item)

    def build(self) -> None:
        self.ask(protocol=line(_("Protocol"), _("Its number, such as QC.18."), required=True))
        self.ask_words("protocol_title", _("Title of the protocol"), _("Only for a protocol that has no method yet."))
        self.ask_words("title", _("Title of the method"), required=True)
        self.ask_words("summary", _("When to choose it"), _("One sentence, shown in the list of methods."), rows=2)
        self.ask(citation=line(_("Citation"), _("The section that gives it, such as QC.18.3.2."), required=True))
        if not self.key:
            hint = _("Its name in declaration files, such as qc18.nickel. If you leave it blank, one is made.")
            self.ask(code=CodeField(label=_("Code"), required=False, help_text=hint, max_length=60))
        self.ask_words("notice", _("Notice shown with every result"), rows=2, rarely=True)
        self.ask(rarely=True, needs_document=tick(_("The filer must attach a document")))
        if self.edition.regime == GREENHOUSE_GASES:
            self._ask_for_greenhouse_gases()

    def _ask_for_greenhouse_gases(self) -> None:
        hint = _("Some editions leave these out of the total, or of the figure that calls for verification.")
        self.ask(category=one_of(_("Kind of source, if one of these"), VALUES["category"], hint))
        lenders = {m.key: f"{m.citation} · {m.title}" for m in methods_in(self.edition) if m.key != self.key}
        sectors = {"*": _("Every sector"), **dict(Sector.choices)}
        usual = some_of(_("Sectors that usually have this source"), sectors, _("They are warned if it is absent."))
        possible = some_of(_("Other sectors to which it is proposed"), sectors)
        for field, need in ((usual, "usual"), (possible, "possible")):
            field.initial = [key for key, said in getattr(self.item, "sectors", {}).items() if said == need]
        self.ask(
            rarely=True,
            usual=usual,
            possible=possible,
            stack=tick(_("Its CO₂ is measured continuously at a stack"), _("This adds the stack’s inputs and steps.")),
            borrows=one_of(_("Method that it builds on"), lenders, _("That method’s inputs and steps come first.")),
            monitored=tick(_("It rests on continuous monitoring")),
            minor_when=FormulaField(label=_("It is a minor source when"), required=False),
        )

    def clean_protocol(self) -> str:
        return re.sub(r"(?i)^qc\W*(?=\d)", "QC.", self.cleaned_data["protocol"])

    def part(self, edition: Edition) -> object:
        spec = None if self.is_new else spec_in(edition, self.key)
        return spec and {key: getattr(spec, key) for key in spec.__struct_fields__ if key not in PIECES}

    def changed(self, edition: Edition, base: Edition) -> Edition:
        typed = self.cleaned_data
        if not self.is_new:
            self.item = spec_or_refusal(edition, self.key)
        elif "code" in typed:
            made = f"{code_from(typed['protocol']).replace('_', '')[:15]}.{code_from(typed['title_en'])}"
            self.key = typed["code"] or made
            if not METHOD_KEY.fullmatch(self.key):
                raise EditionError([Problem(("code",), BAD_KEY)])
            if entry_in(edition, "methods", self.key):
                raise EditionError([Problem(("code",), KEY_TAKEN)])
        sectors = {sector: need for need in ("possible", "usual") for sector in typed.get(need, [])}
        return with_entry(edition, "methods", self.key, self.written(MethodSpec, sectors=sectors))


class PieceForm(EntryForm):
    """One piece of a method. `place` is the piece or, with `is_new`, the list that it joins."""

    def __init__(self, data: Any, edition: Edition, key: str, place: Place, *, is_new: bool) -> None:
        self.key, self.place, self.is_new = key, place, is_new
        self.spec, self.among = spec_or_refusal(edition, key), place if is_new else place.parent
        self.rank_shown = "" if is_new else str(place.ranks[-1])
        if data and not is_new:
            # A colleague may have moved it since the page was opened.
            seen = [fingerprint(item) for item in items_at(self.spec, self.among)]
            if data.get("seen") in seen and data["seen"] != seen[place.ranks[-1] - 1]:
                self.place = self.among.child(seen.index(data["seen"]) + 1)
        super().__init__(data, edition, None if is_new else item_at(self.spec, self.place))

    def ask_position(self) -> None:
        last = len(items_at(self.spec, self.among)) + self.is_new
        if last > 1 and (not self.is_bound or "position" in self.data):
            field = one_of(_("Position"), {str(rank): rank for rank in range(1, last + 1)}, required=True)
            field.initial = str(last if self.is_new else self.place.ranks[-1])
            self.ask(position=field)

    def ask_for_each(self, hint: str) -> None:
        tables = {item.name: item.label for item in self.spec.inputs if item.type == "table"}
        if tables or (self.item and self.item.for_each):
            self.ask(for_each=one_of(_("For each row of"), tables, hint))

    def piece(self) -> Any:
        """As typed. None removes it."""
        raise NotImplementedError

    def part(self, edition: Edition) -> object:
        spec = spec_or_refusal(edition, self.key)
        try:
            found = item_at(spec, self.place) if self.place.ranks else None
        except LookupError:
            raise RefusedError(_("Someone removed this after you opened the page.")) from None
        return getattr(found, "name", None) if self.is_new else found

    def changed(self, edition: Edition, base: Edition) -> Edition:
        self.spec = spec_or_refusal(edition, self.key)
        items = items_at(self.spec, self.among)
        rank = len(items) + 1 if self.is_new else self.place.ranks[-1]
        del items[rank - 1 : rank]
        self.others = list(items)
        if (piece := self.piece()) is not None:
            if (asked := self.cleaned_data.get("position", self.rank_shown)) != self.rank_shown:
                rank = min(int(asked), len(items) + 1)
            items.insert(rank - 1, piece)
        self.saved_at = self.among.child(rank)
        return with_entry(edition, "methods", self.key, with_items(self.spec, self.among, items))


class RemovalForm(PieceForm):
    def build(self) -> None:
        pass

    def piece(self) -> None:
        return None


def spec_or_refusal(edition: Edition, key: str) -> MethodSpec:
    if (spec := spec_in(edition, key)) is None:
        raise RefusedError(_("Someone removed this after you opened the page."))
    return spec
