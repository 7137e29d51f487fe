"""Freezing a version, which is apart from signing it so that a verifier can report on it first."""

from datetime import datetime
from decimal import Decimal

from django.db import transaction

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.content import Content
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Declaration, Event, FrozenDocument, Version, VersionFile
from apps.declarations.readiness import blockers
from apps.declarations.services.editing import open_draft
from apps.facilities.selectors import operator_for
from apps.protocols.greenhouse.result import without_residue
from apps.support.accounts.models import User


@transaction.atomic
def freeze_draft(user: User, declaration: Declaration, now: datetime) -> Version:
    """The draft stays open. If it is signed unchanged, this same version is the one submitted."""
    draft = open_draft(user, declaration)
    content = content_of_draft(draft)
    refuse_unless_ready(declaration, content)
    return version_for(declaration, content, draft.corrects, user, now)


def refuse_unless_ready(declaration: Declaration, content: Content) -> None:
    if found := blockers(declaration, content):
        raise RefusedError(" ".join(blocker.message for blocker in found))


def version_for(
    declaration: Declaration, content: Content, corrects: Version | None, user: User, now: datetime
) -> Version:
    """The unsubmitted version with this very content, or a new one. The caller holds the lock."""
    if same := declaration.versions.filter(document=content.sha256, corrects=corrects, submission__isnull=True).first():
        return same
    freeze_document(content.sha256, content.text)
    main = content.result.headline()[0]
    version = Version.objects.create(
        declaration=declaration,
        number=declaration.versions.count() + 1,
        document_id=content.sha256,
        corrects=corrects,
        frozen_at=now,
        frozen_by=user,
        operator=operator_for(declaration.establishment, declaration.year),
        edition=content.edition.id,
        main_figure=without_residue(main.value) if isinstance(main.value, Decimal) else None,
        main_unit=main.unit,
        summary=content.regime.summary(content.result, content.edition) | correction_summary(content),
    )
    names = {document.sha256: document.name for _, document in content.documents}
    VersionFile.objects.bulk_create(
        VersionFile(version=version, file_id=digest, name=name) for digest, name in names.items()
    )
    words = Text("Version {number} frozen", "Version {number} figée").format(number=version.number)
    workflow.log(declaration, user, "version.frozen", words, now, audience=Event.Audience.FILER)
    return version


def freeze_document(sha256: str, text: bytes) -> FrozenDocument:
    """Keep canonical JSON for good. The database checks the hash."""
    return FrozenDocument.objects.bulk_create([FrozenDocument(sha256, text.decode())], ignore_conflicts=True)[0]


def correction_summary(content: Content) -> dict[str, object]:
    if content.correction is None:
        return {}
    return {"correction": {name: value for name, value in content.correction.size.items() if name != "trace"}}
