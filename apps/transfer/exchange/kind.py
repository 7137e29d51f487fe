"""A whole declaration as an upload: it replaces the draft once its sender has seen what changes."""

from datetime import datetime

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Draft, Event
from apps.declarations.services.drafts import replace_draft
from apps.declarations.services.sources import keep_results
from apps.protocols.declaration import WHOLE_DECLARATION, Document, read_declaration
from apps.support.accounts.models import User
from apps.support.storage.files import read
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link
from apps.transfer.exchange.forms import UploadForm
from apps.transfer.exchange.previews import Preview, preview_of
from apps.transfer.exchange.received import state_of
from apps.transfer.imports.kinds import Kind, Progress
from apps.transfer.imports.models import Upload

UPLOADED = Text("Draft replaced by the file “{name}”", "Brouillon remplacé par le fichier « {name} »")


class WholeDeclaration(Kind[Preview]):
    key = "declaration"
    outcome_type = Preview
    only_for_its_sender = True

    def state(self, upload: Upload, draft: Draft) -> str:
        return state_of(content_of_draft(draft))

    def examine(self, upload: Upload, draft: Draft, progress: Progress) -> Preview:
        return preview_of(read(upload.file), draft.declaration, content_of_draft(draft))

    def apply(self, user: User, upload: Upload, draft: Draft, now: datetime) -> str:
        preview, declaration = self.outcome(upload), draft.declaration
        if not preview.proposed:
            raise RefusedError(_("This file cannot be used as it is."))
        file = read_declaration(preview.proposed)
        original = Document(name=upload.name, sha256=upload.file_id, original_of=[WHOLE_DECLARATION])
        file.documents = [*(item for item in file.documents if item != original), original]
        replace_draft(user, draft, file, now)
        keep_results(draft, preview.results)
        words = UPLOADED.format(name=upload.name)
        workflow.log(declaration, user, "draft.uploaded", words, now, audience=Event.Audience.FILER)
        return _("The draft now holds what the file says.")

    def preview(self, request: HttpRequest, upload: Upload, draft: Draft) -> HttpResponse:
        preview = self.outcome(upload)
        context = {"declaration": draft.declaration, "upload": upload, "preview": preview, "form": UploadForm()}
        page = page_of(request, preview.changes)
        return render(request, "exchange/preview.html", context | {"page": page, "changes": list(page)})

    def start_link(self, upload: Upload) -> Link:
        return Link(_("Workbook or file"), reverse("exchange:files", args=[upload.declaration_id]))

    def destination_url(self, upload: Upload) -> str:
        return upload.declaration.get_absolute_url()


DECLARATION = WholeDeclaration()
