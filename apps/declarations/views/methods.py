"""Adding a source, by its method or as a copy, and changing its method."""

from itertools import groupby
from uuid import UUID, uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.declarations.access import EDITORS
from apps.declarations.draft_content import content_of_draft, edition_of
from apps.declarations.forms import DuplicateForm, NewSourceForm
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services import sources
from apps.declarations.views.frames import crumbs_of, page_under
from apps.declarations.views.lookups import own_draft, own_source, refusals_shown
from apps.protocols.engine import Inputs, Scope
from apps.protocols.engine.registry import find_method, method_in, methods_in
from apps.protocols.greenhouse.sectors import usual_protocols
from apps.support.accounts.acting import person, posted
from apps.support.method_forms.in_words import Entered, differences
from apps.support.ui.pages import form_page
from apps.support.ui.slots import Link

ALREADY_ADDED = gettext_lazy("This source is already in the declaration. Going on opens it, and adds no other.")


@refusals_shown
def add_source(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    draft = own_draft(request, declaration_id, *EDITORS)
    if "method" not in request.GET:
        return _choice_page(request, draft, None)
    declaration, method = draft.declaration, sources.offered_method(request.GET["method"], edition_of(draft))
    if (identity := _identity_to_come(request)) is None:
        return _with_identity(request)
    form = NewSourceForm(draft, identity, posted(request))
    if form.is_valid():
        source = sources.add_source(
            person(request), declaration, timezone.now(), method=method.key, identity=form.identity, **form.cleaned_data
        )
        return redirect("declarations:edit_source", declaration.pk, source.identity)
    listing = Link(_("Sources"), reverse("declarations:sources", args=[declaration.pk]))
    return form_page(
        request,
        form,
        title=_("Name the source"),
        caption=method.title,
        intro=ALREADY_ADDED if form.is_added else str(method.summary),
        submit=_("Continue"),
        cancel_url=request.path,
        crumbs=[*crumbs_of(declaration), listing],
    )


@refusals_shown
def duplicate_source(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if (identity := _identity_to_come(request)) is None:
        return _with_identity(request)
    initial = {"name": _("%(name)s (copy)") % {"name": source.name[:185]}, "installation": source.installation_id}
    form = DuplicateForm(source.draft, identity, posted(request), initial=initial)
    if form.is_valid():
        answers = {"with_figures": False} | form.cleaned_data
        copy = sources.duplicate_source(person(request), source, timezone.now(), identity=identity, **answers)
        return redirect("declarations:edit_source", declaration_id, copy.identity)
    intro = ALREADY_ADDED if form.is_added else ""
    return page_under(request, source, form, title=_("Duplicate the source"), intro=intro, submit=_("Continue"))


@refusals_shown
def change_method(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> HttpResponse:
    source = own_source(request, declaration_id, source_id, *EDITORS)
    if "method" not in request.GET:
        return _choice_page(request, source.draft, source)
    declaration, edition = source.draft.declaration, edition_of(source.draft)
    method = sources.offered_method(request.GET["method"], edition)
    if method.key == source.method:
        return redirect("declarations:edit_source", declaration_id, source_id)
    former = method_in(edition, source.method) or find_method(source.method)
    kind, scope = former.inputs if former else Inputs, Scope(edition, declaration.year, {})
    converted = sources.converted_for(source, method, edition)
    lost = [
        each for each in differences(Entered(kind, source.inputs), Entered(kind, converted.used), scope) if each.old
    ]
    if request.method == "POST":
        sources.save_source(person(request), source, None, timezone.now(), method=method.key)
        if lost:
            messages.info(request, _("The values that this method cannot use remain in the source’s history."))
        return redirect("declarations:edit_source", declaration_id, source_id)
    kept = differences(Entered(Inputs, {}), Entered(method.inputs, converted.kept), scope)
    context = {"declaration": declaration, "source": source, "method": method, "lost": lost, "kept_values": kept}
    return render(request, "declarations/change_method.html", context)


def _identity_to_come(request: HttpRequest) -> UUID | None:
    """It is in the address, so that going back to the page finds the source that it added."""
    try:
        return UUID(request.GET.get("as", ""))
    except ValueError:
        return uuid4() if request.method == "POST" else None


def _with_identity(request: HttpRequest) -> HttpResponse:
    query = request.GET.copy()
    query["as"] = str(uuid4())
    return redirect(f"{request.path}?{query.urlencode()}")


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
