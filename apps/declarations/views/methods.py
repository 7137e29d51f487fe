"""Choosing a method, for a new source or for one that exists."""

from itertools import groupby
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS
from apps.declarations.draft_content import content_of_draft, edition_of
from apps.declarations.forms import NewSourceForm
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services import sources
from apps.declarations.views.frames import crumbs_of, page_under
from apps.declarations.views.lookups import own_draft, own_source, refusals_shown
from apps.protocols.engine.registry import methods_in
from apps.protocols.greenhouse.sectors import usual_protocols
from apps.support.accounts.acting import person, posted
from apps.support.ui.pages import form_page
from apps.support.ui.slots import Link


@refusals_shown
def add_source(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    if "method" not in request.GET:
        return _choice_page(request, draft, None)
    declaration, method = draft.declaration, sources.offered_method(request.GET["method"], edition_of(draft))
    form = NewSourceForm(draft, posted(request))
    if form.is_valid():
        source = sources.add_source(
            person(request), declaration, timezone.now(), method=method.key, **form.cleaned_data
        )
        return redirect("declarations:edit_source", declaration.pk, source.identity)
    listing = Link(_("Sources"), reverse("declarations:sources", args=[declaration.pk]))
    return form_page(
        request,
        form,
        title=_("Name the source"),
        caption=method.title,
        intro=str(method.summary),
        submit=_("Continue"),
        cancel_url=request.path,
        crumbs=[*crumbs_of(declaration), listing],
    )


@refusals_shown
def change_method(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if "method" not in request.GET:
        return _choice_page(request, source.draft, source)
    method = sources.offered_method(request.GET["method"], edition_of(source.draft))
    if request.method == "POST":
        sources.save_source(person(request), source, None, timezone.now(), method=method.key)
        return redirect("declarations:edit_source", declaration_id, source_id)
    return page_under(
        request,
        source,
        title=_("Change to “%(method)s”?") % {"method": method.title},
        intro=_(
            "Values that the new method also takes are kept, and the others are deleted. A method that differs from "
            "last year’s needs a justification."
        ),
        submit=_("Change the method"),
    )


def _choice_page(request: HttpRequest, draft: Draft, source: DraftSource | None) -> HttpResponse:
    content = content_of_draft(draft)
    edition = content.edition
    offered = methods_in(edition)
    groups = [(protocol, list(methods)) for protocol, methods in groupby(offered, lambda method: method.protocol)]
    usual = usual_protocols(content.file, edition)
    first = [group for group in groups if group[0].number in usual] or groups
    context = {
        "declaration": draft.declaration,
        "source": source,
        "first": first,
        "others": [g for g in groups if g not in first],
    }
    return render(request, "declarations/methods.html", context)
