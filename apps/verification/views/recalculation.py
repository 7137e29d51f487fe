"""Trying the verifier's own values in a source, or in what belongs to no source. Nothing is kept unless asked."""

from functools import partial
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.content import Content, content_of_version
from apps.declarations.views.lookups import refusals_shown
from apps.protocols.declaration import Source
from apps.protocols.engine.registry import method_in
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.method_forms.forms import InputsForm
from apps.support.ui.keeping import kept_values
from apps.verification.forms.recalculation import LoggingForm, replacement_forms
from apps.verification.long_tables import long_tables
from apps.verification.models import Mandate
from apps.verification.recalculation import Outcome, Recalculated, recalculate
from apps.verification.services import papers, working
from apps.verification.team import must_declare, roster_of
from apps.verification.views.common import accepted_mandate, to_declaration, while_accepted


@refusals_shown
@while_accepted
def recalculation(request: HttpRequest, mandate_id: UUID, source_id: UUID | None = None) -> HttpResponse:
    mandate, data = accepted_mandate(request, mandate_id, Role.VERIFIER), posted(request)
    if data is None and must_declare(request.user, mandate):
        return to_declaration(request, mandate)
    content = content_of_version(mandate.version)
    source = _source(content, source_id)
    inputs_form, shown = _inputs_form(content, source), data or kept_values(request)
    typed, about = inputs_form(data=data), LoggingForm(data, initial={"version": mandate.version.number})
    replacements = replacement_forms(shown, long_tables(content, source) if source else [])
    filled, outcome = [form for form in replacements if form.is_bound], Outcome([])
    is_stale = about.is_valid() and about.cleaned_data["version"] != mandate.version.number
    if data and not typed.action and not is_stale and all(form.is_valid() for form in (about, *filled)):
        outcome = recalculate(mandate.version, source, typed.values(), [form.replacement() for form in filled])
        if outcome.recalculated and (response := _keep(request, mandate, about, outcome.recalculated)):
            return response
    own = [found for found in outcome.findings if found.source_id == (source.id if source else None)]
    context = {
        "mandate": mandate,
        "source": source,
        "form": inputs_form(data=shown, findings=own),
        "other_findings": [found for found in outcome.findings if found not in own],
        "about": about,
        "replacements": replacements,
        "outcome": outcome,
        "is_stale": is_stale,
        "may_work": not roster_of(mandate).is_reviewer(request.user),
    }
    return render(request, "verification/recalculation.html", context)


def _source(content: Content, source_id: UUID | None) -> Source | None:
    if source_id is None:
        return None
    if (entry := content.entry(source_id)) is None:
        raise Http404
    return entry.source


def _inputs_form(content: Content, source: Source | None) -> partial[InputsForm]:
    edition, year, regime = content.edition, content.file.report_year, content.regime
    if source is None:
        known, kind = regime.calculator.known(content.file, edition), regime.calculator.sections
        return partial(
            InputsForm, kind, edition, year, initial=content.file.sections, known=known, submit=_("Recalculate")
        )
    if (method := method_in(edition, source.method)) is None:
        raise Http404
    return partial(InputsForm, method.inputs, edition, year, initial=source.inputs, submit=_("Recalculate"))


def _keep(request: HttpRequest, mandate: Mandate, about: LoggingForm, found: Recalculated) -> HttpResponse | None:
    def log(values: dict[str, Any]) -> None:
        working.log_recalculation(user, mandate, found, now, note=values["note"], shared=values["shared"])

    def file(values: dict[str, Any]) -> None:
        notes = "\n".join(filter(None, [values["note"], found.description, *map(str, found.figures)]))
        title = _("Recalculation of version %(number)s") % {"number": found.version}
        papers.add_paper(user, mandate, now, title=title, source_id=found.source_id, notes=notes)

    user, now = person(request), timezone.now()
    if "log" in request.POST and attempt(about, log):
        return done(request, _("The error is saved."), mandate)
    if "file" in request.POST and attempt(about, file):
        return done(request, _("The working paper is added."), mandate)
    return None
