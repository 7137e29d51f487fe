"""One sheet for all of an establishment's fuels."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.content import Content
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Declaration, Draft, Way
from apps.declarations.services import sources
from apps.declarations.services.changes import through
from apps.declarations.services.editing import Seen
from apps.declarations.views.lookups import own_declaration, refusals_shown
from apps.plant.last_year import content_before
from apps.plant.next_step import next_url
from apps.plant.projection import project
from apps.plant.samples import samples_due
from apps.plant.sheet.layout import Layout
from apps.plant.sheet.parts import fits_the_sheet
from apps.plant.sheet.sheet import Member, Sheet, members_of, pages_of
from apps.plant.views.steps import greenhouse_draft
from apps.protocols.greenhouse.fuel_methods import BILLS
from apps.support.accounts.acting import person, posted
from apps.support.ui.keeping import kept_values
from apps.support.ui.keeping.autosaving import being_typed, is_live

_PAGES = {
    "equipment": "plant:equipment",
    "tasks": "declarations:declaration",
    "history": "declarations:changes",
    "justify": "declarations:findings",
}
_PAGES_OF_A_SOURCE = {"form": "declarations:edit_source", "calculation": "declarations:source"}


@refusals_shown
@through(Way.SHEET)
def fuel_sheet(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    data, live = posted(request), is_live(request)
    if data and not hasattr(declaration := own_declaration(request, declaration_id), "draft"):
        return _unsaved(request, declaration, Sheet.posted([], declaration.year, data))
    draft = greenhouse_draft(request, declaration_id)
    declaration, before = draft.declaration, content_before(draft.declaration)
    typed = data or kept_values(request)
    members, year = members_of(draft, before, typed or ()), declaration.year
    pages, conflicts = pages_of(members, year), list[Member]()
    if typed:
        sheet = Sheet.posted(members, year, typed)
    else:
        wanted = request.GET.get("source", "")
        if wanted and all(member.id != wanted for member in members) and content_of_draft(draft).entry(wanted):
            return redirect("declarations:edit_source", declaration_id, wanted)
        page = next((page for page in pages if any(member.id == wanted for member in page)), pages[0])
        sheet = Sheet.stored(page, year, more_bills="bills" in request.GET)
    if data:
        conflicts = sheet.save(person(request), draft, timezone.now(), is_automatic=live, typing=being_typed(request))
    content = content_of_draft(draft)
    is_over = content.regime.is_over(declaration)
    layout = Layout(sheet, content, before, is_over=is_over, is_checked="check" in request.GET)
    is_finishing = data and not live and data.get("then", "") in ("", "next", "bills")
    bare_bills = sheet.bills_without_figures() if is_finishing else []
    if data and not live and not conflicts:
        if sheet.lost_values():
            return _unsaved(request, declaration, sheet)
        if not bare_bills:
            return redirect(_after_saving(request, draft, layout, pages))
    if not live:
        sheet.offer_to_replace(conflicts)
    context: dict[str, Any] = {
        "declaration": declaration,
        "content": content,
        "before": before,
        "layout": layout,
        "editor": sheet.editor,
        "replaces": sheet.values.get("replaces", ""),
        "conflicts": [member.source.name for member in conflicts],
        "has_lost_values": bool(sheet.lost_values()),
        "bare_bills": bare_bills,
        "is_over": is_over,
        "other_pages": [page for page in pages if page and page[0] not in sheet.members],
        "shows_bills": "bills" in request.GET or bool(bare_bills) or layout.uses_bills,
        **({} if is_over else _outlook(content, before)),
    }
    return render(request, "plant/sheet_live.html" if live else "plant/sheet.html", context)


def _outlook(content: Content, before: Content | None) -> dict[str, Any]:
    return {"projections": project(content, before), "samples": samples_due(content, timezone.localdate())}


def _unsaved(request: HttpRequest, declaration: Declaration, sheet: Sheet) -> HttpResponse:
    refusal = RefusedError(_("These figures were not saved: their source has left the fuel sheet in the meantime."))
    typed = [(_("Typed"), " ; ".join(sheet.lost_values()))]
    context = {"refusal": refusal, "typed": typed, "back": declaration.get_absolute_url()}
    return render(request, "declarations/unsaved.html", context)


def _after_saving(request: HttpRequest, draft: Draft, layout: Layout, pages: list[list[Member]]) -> str:
    """Each button saves, and its value says where to go."""
    declaration = draft.declaration
    verb, identity, answer = [*request.POST.get("then", "").split(":", 2), "", ""][:3]
    block = next((block for block in layout.blocks if block.id == identity), None)

    def sheet_url(**query: str) -> str:
        place = {"source": layout.blocks[0].id} if len(pages) > 1 and layout.blocks else {}
        return reverse("plant:fuel_sheet", args=[declaration.pk], query=place | query)

    for each in layout.blocks:
        if not fits_the_sheet(each.entry.source, layout.content.edition):
            messages.info(request, _("“%(name)s” is saved, and continues in its own form.") % {"name": each.name})
    if verb in _PAGES:
        return reverse(_PAGES[verb], args=[declaration.pk])
    if verb in _PAGES_OF_A_SOURCE and layout.content.entry(identity):
        return reverse(_PAGES_OF_A_SOURCE[verb], args=[declaration.pk, identity])
    if block and verb == "import":
        return reverse("imports:start", args=[declaration.pk, block.id, BILLS])
    if verb == "page":
        return sheet_url(source=identity)
    if verb == "bills":
        return sheet_url(bills="more") + "#bills"
    if verb == "next":
        is_unfinished = layout.to_settle or any(block.is_blank for block in layout.blocks)
        return sheet_url(check="1") if is_unfinished else next_url(declaration, layout.content)
    if block and (proposal := next((each for each in block.proposals if each.key == answer), None)):
        source = block.member.source
        sources.accept_proposal(person(request), source, proposal, Seen(source.revision), timezone.now())
    messages.success(request, _("The fuel sheet was saved."))
    return sheet_url()
