"""A table as an upload: it replaces that table in one source, or in several."""

from datetime import datetime
from functools import partial

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.canonical import fingerprint
from apps.common.errors import RefusedError
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Draft, DraftSource, Way
from apps.declarations.services.changes import through
from apps.declarations.services.editing import storable
from apps.declarations.services.sources import add_source, keep_results, save_source
from apps.support.accounts.models import User
from apps.support.storage.files import read
from apps.support.ui.slots import Link
from apps.transfer.imports.kinds import Kind, Progress, release_fingerprint
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables.analysis import analyse
from apps.transfer.imports.tables.originals import keep_original
from apps.transfer.imports.tables.outcome import Outcome
from apps.transfer.imports.tables.page import preview_page
from apps.transfer.imports.tables.plan import Part, Plan
from apps.transfer.imports.tables.remembering import remember, share_as_last_time
from apps.transfer.imports.tables.target import source_of, target_of


class Tables(Kind[Outcome]):
    key = "table"
    outcome_type = Outcome

    def state(self, upload: Upload, draft: Draft) -> object:
        source_of(upload, draft)
        return [_state(draft, target_of(part, upload, draft)) for part in Plan.of(upload).parts]

    def examine(self, upload: Upload, draft: Draft, progress: Progress) -> Outcome:
        plan, content, parts = Plan.of(upload), read(upload.file), []
        earlier = {part.basis: part for part in self.outcome(upload).parts} if self.has_outcome(upload) else {}

        def advance(index: int, done: int, total: int) -> None:
            total = max(total, done, 1)
            progress(index * total + done, len(plan.parts) * total)

        for index, part in enumerate(plan.parts):
            source = target_of(part, upload, draft)
            outcome = earlier.get(_basis(part, draft, source))
            parts.append(outcome or analyse(upload, content, part, source, partial(advance, index)))
            parts[-1].basis = _basis(part, draft, source)
        is_shared = share_as_last_time(upload, draft, plan, parts[0].interpretation.shares)
        upload.choices = storable(plan.as_choices())
        return self.examine(upload, draft, progress) if is_shared else Outcome(parts)

    @through(Way.IMPORT)
    def apply(self, user: User, upload: Upload, draft: Draft, now: datetime) -> str:
        outcome, plan = self.outcome(upload), Plan.of(upload)
        if not outcome.is_ready:
            raise RefusedError(_("The file has open questions or problems, so nothing was imported."))
        for part, found in zip(plan.parts, outcome.parts, strict=True):
            source = target_of(part, upload, draft)
            assert source is not None
            if part.new_name:
                source = add_source(
                    user, draft.declaration, now, name=source.name, method=source.method, inputs=found.inputs
                )
                part.source = str(source.identity)
            else:
                source = save_source(user, source, None, now, inputs=found.inputs)
            keep_original(user, upload, source, now)
            keep_results(draft, {part.source: found.result})
            remember(upload, part, found)
        if len(plan.parts) == 1:
            return _("“%(name)s” was imported, and is kept with the source.") % {"name": upload.name}
        names = ", ".join(part.name for part in outcome.parts)
        return _("“%(name)s” was imported into these sources: %(names)s.") % {"name": upload.name, "names": names}

    def preview(self, request: HttpRequest, upload: Upload, draft: Draft) -> HttpResponse:
        return preview_page(request, upload, source_of(upload, draft), self.outcome(upload))

    def start_link(self, upload: Upload) -> Link:
        url = reverse("imports:start", args=[upload.declaration_id, upload.source_identity, upload.table])
        return Link(_("Import a table"), url)

    def destination_url(self, upload: Upload) -> str:
        first, *others = Plan.of(upload).parts
        source = DraftSource.objects.filter(draft=upload.declaration_id, identity=first.source).first()
        if source and not others:
            return source.get_absolute_url()
        return reverse("declarations:sources", args=[upload.declaration_id])


def _state(draft: Draft, source: DraftSource | None) -> object:
    return source and [source.name, source.method, source.inputs, edition_of(draft).id]


def _basis(part: Part, draft: Draft, source: DraftSource | None) -> str:
    return fingerprint([part, _state(draft, source), release_fingerprint()])


TABLE = Tables()
