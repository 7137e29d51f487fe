"""A table as an upload: it replaces one table of a source."""

from datetime import datetime

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common.errors import RefusedError
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services.sources import save_source
from apps.imports.kinds import Kind, Progress
from apps.imports.models import Upload
from apps.imports.tables.analysis import analyse
from apps.imports.tables.originals import keep_original
from apps.imports.tables.outcome import SPELLING_KEYS, Outcome
from apps.imports.tables.remembering import remember
from apps.imports.tables.target import source_of, table_of
from apps.imports.trials import keep_results
from apps.ui.slots import Link


class OneTable(Kind[Outcome]):
    key = "table"
    outcome_type = Outcome

    def state(self, upload: Upload, draft: Draft) -> object:
        source = source_of(upload, draft)
        return [source.method, source.inputs, edition_of(draft).id]

    def examine(self, upload: Upload, draft: Draft, progress: Progress) -> Outcome:
        before = self.outcome(upload) if upload.outcome_json else Outcome()
        return analyse(upload, source_of(upload, draft), before, progress)

    def apply(self, user: User, upload: Upload, draft: Draft, now: datetime) -> str:
        source, outcome = source_of(upload, draft), self.outcome(upload)
        if outcome.value is None:
            raise RefusedError(_("The file has problems, so nothing was imported."))
        source = save_source(user, source, None, now, inputs=source.inputs | {upload.table: outcome.value})
        keep_original(user, upload, source, upload.table, now)
        keep_results(draft, {str(source.identity): (outcome.result_key, outcome.result)})
        remember(upload, outcome)
        return _("“%(name)s” was imported, and is kept with the source.") % {"name": upload.name}

    def preview(self, request: HttpRequest, upload: Upload, draft: Draft) -> HttpResponse:
        outcome = self.outcome(upload)
        for question in outcome.questions[:1]:
            page = "sheet" if question.key == "sheet" else "questions" if question.key in SPELLING_KEYS else "columns"
            return redirect(f"imports:{page}", upload.pk)
        context = page_context(source_of(upload, draft), upload.table)
        return render(request, "imports/preview.html", context | {"item": upload, "outcome": outcome})

    def start_link(self, upload: Upload) -> Link:
        url = reverse("imports:start", args=[upload.declaration_id, upload.source_identity, upload.table])
        return Link(_("Import a table"), url)

    def destination_url(self, upload: Upload) -> str:
        source = DraftSource.objects.filter(draft=upload.declaration_id, identity=str(upload.source_identity)).first()
        return source.get_absolute_url() if source else reverse("declarations:sources", args=[upload.declaration_id])


def page_context(source: DraftSource, name: str) -> dict[str, object]:
    return {
        "declaration": source.draft.declaration,
        "source": source,
        "table": table_of(source.method, name),
        "start_url": reverse("imports:start", args=[source.draft_id, source.identity, name]),
        "form_url": reverse("declarations:edit_source", args=[source.draft_id, source.identity]),
    }


TABLE = OneTable()
