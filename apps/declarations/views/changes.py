"""A draft's history, and going back to an earlier state."""

from dataclasses import dataclass
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS, is_filer
from apps.declarations.change_wording import Wording
from apps.declarations.services import restoring
from apps.declarations.services.changes import changes_visible_to
from apps.declarations.states import State
from apps.declarations.views.lookups import own_draft, refusals_shown
from apps.support.accounts.acting import done, person
from apps.support.method_forms.in_words import Difference
from apps.support.ui.paging import page_of

MOST_SOURCES_DETAILED = 25


@dataclass(frozen=True)
class Compared:
    """`name` is blank for the rest of the draft."""

    name: str
    was_there: bool
    is_there: bool
    differences: list[Difference]

    @classmethod
    def of(cls, wording: Wording, old: State | None, new: State | None) -> "Compared":
        return cls((new or old or {}).get("name", ""), bool(old), bool(new), wording.differences(old, new))

    @property
    def side(self) -> str:
        """Which of the two states has values to show, if only one has."""
        return "new" if not self.was_there else "" if self.is_there else "old"


@refusals_shown
def change_list(request: HttpRequest, declaration_id: UUID, source_id: UUID | None = None) -> HttpResponse:
    draft = own_draft(request, declaration_id)
    changes, wording = changes_visible_to(request.user, draft).select_related("actor"), Wording(draft)
    present = dict(draft.sources.values_list("identity", "name"))
    if source_id and source_id not in present:
        raise Http404
    page = page_of(request, changes.filter(source=source_id) if source_id else changes)
    removals = changes.filter(after__isnull=True).exclude(source__in=present).order_by("source", "-pk")
    removed = [] if source_id else removals.distinct("source").values_list("pk", "before__name")
    context = {
        "declaration": draft.declaration,
        "source_id": source_id,
        "source_name": present[source_id] if source_id else "",
        "page": page,
        "lines": [(each, Compared.of(wording, each.before, each.after), each.source in present) for each in page],
        "removed": sorted(removed, reverse=True)[:MOST_SOURCES_DETAILED],
        "may_edit": is_filer(request.user, draft.declaration, *EDITORS),
    }
    return render(request, "declarations/changes.html", context)


@refusals_shown
def restore(request: HttpRequest, declaration_id: UUID, change_number: int, whole: bool = False) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    change = get_object_or_404(changes_visible_to(request.user, draft), pk=change_number)
    if not whole and change.before is None:
        raise Http404
    if request.method == "POST":
        restoring.restore(person(request), change, timezone.now(), whole=whole)
        source = None if whole or not change.source else draft.sources.filter(identity=change.source).first()
        return done(request, _("It is back as it was. The history can undo this too."), source or draft.declaration)
    plan, wording = list(restoring.plan_of(draft, change, whole=whole).values()), Wording(draft)
    context = {
        "declaration": draft.declaration,
        "change": change,
        "name": "" if whole else (change.before or {}).get("name", ""),
        "whole": whole,
        "plan": [Compared.of(wording, present, wanted) for present, wanted in plan[:MOST_SOURCES_DETAILED]],
        "others": len(plan[MOST_SOURCES_DETAILED:]),
    }
    return render(request, "declarations/restore.html", context)
