"""Starting, filling and discarding a draft."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, require_filer
from apps.declarations.carrying import carry_from_last_year
from apps.declarations.content import Content, content_of_version
from apps.declarations.draft_content import edition_of
from apps.declarations.interruptions import input_typed_in, still_interrupted
from apps.declarations.models import Declaration, Draft, DraftDocument, DraftSource, Event, Way
from apps.declarations.regimes import regime_of
from apps.declarations.services.changes import recording, through
from apps.declarations.services.editing import (
    SAVED_MEANWHILE,
    Seen,
    advance,
    first_revision,
    note_contribution,
    note_edit,
    open_draft,
    storable,
)
from apps.declarations.states import are_same, state_of, values_of
from apps.declarations.voidings import standing_voiding
from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_edition
from apps.protocols.declaration import DeclarationFile, Document
from apps.protocols.greenhouse.sections import with_sources_renamed
from apps.support.accounts.models import User

FILER = Event.Audience.FILER


@transaction.atomic
def start_declaration(
    user: User,
    establishment: Establishment,
    regime: str,
    year: int,
    now: datetime,
    *,
    from_last_year: bool = False,
    subject: str = "",
    subject_name: str = "",
    period: str = "",
) -> Declaration:
    """Gives the period's declaration, with a new draft unless it has one or is submitted."""
    key = {"establishment": establishment, "regime": regime, "year": year, "subject": subject, "period": period}
    require_filer(user, Declaration(**key), *EDITORS)
    if year > timezone.localdate(now).year:
        raise RefusedError(_("The year %(year)s has not begun.") % {"year": year})
    regime_of(regime).check_open(year)
    edition = governing_edition(regime, year)
    declaration = Declaration.objects.get_or_create(**key, defaults={"subject_name": subject_name})[0]
    workflow.lock(declaration)
    if declaration.in_force_id is None and not Draft.objects.filter(declaration=declaration).exists():
        draft = Draft.objects.create(declaration=declaration, known_edition=edition.id)
        if from_last_year:
            fill_draft(draft, carry_from_last_year(declaration))
        workflow.log(
            declaration, user, "declaration.started", Text("Draft started", "Brouillon commencé"), now, audience=FILER
        )
    return declaration


@transaction.atomic
def start_correction(user: User, declaration: Declaration, now: datetime) -> Draft:
    """A draft that holds all of the version in force, which stays in force until the correction is signed."""
    require_filer(user, declaration, *EDITORS)
    workflow.lock(declaration)
    if declaration.in_force is None:
        raise RefusedError(_("Only a submitted declaration can be corrected."))
    if draft := Draft.objects.filter(declaration=declaration).first():
        return draft
    draft = _draft_from(declaration, content_of_version(declaration.in_force))
    workflow.log(
        declaration, user, "correction.started", Text("Correction started", "Correction commencée"), now, audience=FILER
    )
    return draft


@transaction.atomic
def resume_voided(user: User, declaration: Declaration, now: datetime) -> Draft:
    """A draft that holds all of the voided version. It is a correction if that version was one."""
    require_filer(user, declaration, *EDITORS)
    workflow.lock(declaration)
    if Draft.objects.filter(declaration=declaration).exists():
        raise RefusedError(_("This declaration already has a draft."))
    if (voiding := standing_voiding(declaration)) is None:
        raise RefusedError(_("There is no voided version to start from."))
    if declaration.in_force_id is None:
        regime_of(declaration.regime).check_open(declaration.year)
    version = voiding.submission.version
    content = content_of_version(version)
    draft = _draft_from(declaration, content, notice=content.correction.notice if content.correction else {})
    words = Text("Draft started from version {number}", "Brouillon commencé à partir de la version {number}")
    workflow.log(declaration, user, "draft.resumed", words.format(number=version.number), now, audience=FILER)
    return draft


def replace_draft(user: User, draft: Draft, file: DeclarationFile, now: datetime) -> None:
    """`fill_draft`, as an act that the history can undo. The caller has opened the draft."""
    with through(Way.FILE), recording(user, draft, now):
        fill_draft(draft, file)
    note_contribution(user, draft.declaration, now)


def fill_draft(draft: Draft, file: DeclarationFile) -> None:
    """Replace all that a draft holds. The caller vouches that the filer may have each document that `file` names.

    A value that comes back unchanged is still in doubt if it may be cut short, or if its method has been amended.
    """
    held = {source.identity: source for source in draft.sources.defer("result")}
    draft.sources.all().delete()
    draft.documents.all().delete()
    identities: list[UUID] = []
    for source in file.sources:
        identities.append(_identity(source.id, identities))
    stacks = {
        key: str(identity)
        for source, identity in zip(file.sources, identities, strict=True)
        for key in (source.name, source.id)
        if key
    }
    typed = regime_of(draft.declaration.regime).typed_sections()
    sections = with_sources_renamed(file.sections, stacks)
    sections = storable({name: value for name, value in sections.items() if name in typed})
    draft.typing = still_interrupted(draft.typing, draft.sections, sections)
    draft.sections, draft.notes, draft.justifications = sections, file.notes, file.justifications
    draft.source_groups = file.source_groups or draft.source_groups
    advance(draft, None)
    draft.save()
    _attach(draft, None, file.documents)

    installations = {
        key: item for item in draft.declaration.establishment.installations.all() for key in (item.name, str(item.pk))
    }
    edition = edition_of(draft)
    for source, identity in zip(file.sources, identities, strict=True):
        inputs, old = storable(source.inputs), held.get(identity)
        row = DraftSource.objects.create(
            draft=draft,
            identity=identity,
            revision=first_revision(draft),
            name=source.name[:200],
            method=source.method[:80],
            inputs=inputs,
            entered_under=old.entered_under
            if old and (old.method, old.inputs) == (source.method, inputs)
            else edition.id,
            typing=still_interrupted(old.typing, old.inputs, inputs) if old else {},
            installation=installations.get(source.installation),
            monitoring_system=source.monitoring_system,
            measured_by=stacks.get(source.measured_by, source.measured_by[:40]),
            notes=source.notes,
            justifications=source.justifications,
        )
        _attach(draft, row, source.documents)


@transaction.atomic
def save_draft(user: User, declaration: Declaration, seen: Seen | None, now: datetime, **values: Any) -> Draft:
    """Set any of `sections`, `notes`, `notice`, `source_groups` and `elected_edition`."""
    draft = open_draft(user, declaration)
    if not values.keys() <= {"sections", "notes", "notice", "source_groups", "elected_edition"}:
        raise TypeError(f"A draft has no such part: {sorted(values)}")
    if draft.corrects_id and values.get("elected_edition", draft.elected_edition) != draft.elected_edition:
        raise RefusedError(_("A correction keeps the edition of the declaration that it corrects."))
    return _save(user, draft, seen, now, values | ({"typing": {}} if "sections" in values else {}))


@transaction.atomic
def save_sections(
    user: User, declaration: Declaration, seen: Seen, now: datetime, names: Collection[str], values: Mapping[str, Any]
) -> Draft:
    """Replace the sections of one page, which are `names`, and leave those of the others as they now are."""
    draft = open_draft(user, declaration)
    others = {name: value for name, value in draft.sections.items() if name not in names}
    typing = draft.typing if not seen.typing and input_typed_in(draft.typing) not in names else dict(seen.typing)
    return _save(user, draft, seen, now, {"sections": others | dict(values), "typing": typing})


def _save(user: User, draft: Draft, seen: Seen | None, now: datetime, values: Mapping[str, Any]) -> Draft:
    before, is_current = state_of(draft), seen is None or seen.is_current(draft)
    for name, value in values.items():
        setattr(draft, name, storable(value))
    after = before | values_of(draft)
    if seen and seen.editor and are_same(before, after):
        if after != before and is_current:
            draft.save(update_fields=["typing"])
        return draft
    if not is_current:
        raise ConflictError(str(SAVED_MEANWHILE))
    advance(draft, None)
    draft.editor = seen.editor if seen else ""
    if "elected_edition" in values:
        draft.known_edition = edition_of(draft).id
    draft.save()
    note_edit(user, draft, (before, after), "draft.changed", Text("Draft changed", "Brouillon modifié"), now)
    return draft


@transaction.atomic
def justify(
    user: User,
    declaration: Declaration,
    texts: Mapping[tuple[str | None, str], str],
    now: datetime,
    seen: Seen | None = None,
) -> None:
    """`texts` is by source id, or None for the declaration, and by the breach's code."""
    draft = open_draft(user, declaration)
    named = [source_id for source_id, _code in texts if source_id]
    holders: dict[str | None, Draft | DraftSource] = {
        None: draft,
        **{str(source.identity): source for source in draft.sources.filter(identity__in=named).defer("result")},
    }
    wanted = {key: dict(holder.justifications) for key, holder in holders.items()}
    for (source_id, code), text in texts.items():
        if source_id in wanted:
            wanted[source_id][code] = storable(text.strip())
    kept = {key: {code: words for code, words in given.items() if words} for key, given in wanted.items()}
    if not (changed := [key for key, holder in holders.items() if holder.justifications != kept[key]]):
        return
    if seen:
        advance(draft, seen)
    else:
        # The page that saved last has not seen these.
        draft.editor = ""
    draft.save(update_fields=["revision", "editor"])
    for key in changed:
        holder, before = holders[key], state_of(holders[key])
        holder.justifications = kept[key]
        holder.save(update_fields=["justifications"])
        description = Text("Justifications changed", "Justifications modifiées")
        note_edit(user, holder, (before, before | values_of(holder)), "draft.justified", description, now)


@transaction.atomic
def acknowledge_edition(user: User, declaration: Declaration) -> None:
    draft = open_draft(user, declaration)
    draft.known_edition = edition_of(draft).id
    draft.save(update_fields=["known_edition"])


@transaction.atomic
def discard_draft(user: User, declaration: Declaration, now: datetime) -> None:
    open_draft(user, declaration).delete()
    workflow.log(
        declaration, user, "draft.discarded", Text("Draft discarded", "Brouillon abandonné"), now, audience=FILER
    )


def _draft_from(declaration: Declaration, content: Content, **values: Any) -> Draft:
    draft = Draft.objects.create(
        declaration=declaration,
        corrects=declaration.in_force,
        known_edition=content.edition.id,
        elected_edition=content.file.elected_edition or "",
        **values,
    )
    fill_draft(draft, content.file)
    return draft


def _identity(given: str, taken: list[UUID]) -> UUID:
    try:
        return UUID(given) if UUID(given) not in taken else uuid4()
    except ValueError:
        return uuid4()


def _attach(draft: Draft, source: DraftSource | None, documents: list[Document]) -> None:
    DraftDocument.objects.bulk_create(
        DraftDocument(
            draft=draft,
            source=source,
            file_id=item.sha256,
            name=item.name[:200],
            description=item.description[:500],
            original_of=item.original_of,
        )
        for item in documents
    )


def main_declaration_of(establishment: Establishment, regime: str, year: int) -> Declaration:
    """The year's own, made with no draft if there is none. For a filing received outside the service."""
    return establishment.declarations.get_or_create(regime=regime, year=year, subject="", period="")[0]
