"""What the services share: taking a mandate's lock, keeping its record, and telling those concerned."""

from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import filers_of
from apps.declarations.models import Event
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import members_of
from apps.support.storage.files import safe_filename, store
from apps.support.storage.models import StoredFile
from apps.support.storage.pdfs import opens_as_pdf
from apps.verification.access import require_member
from apps.verification.models import Mandate, Member
from apps.verification.team import must_declare


def lock(mandate: Mandate, *statuses: str) -> None:
    """Every change to a mandate is made under its declaration's lock."""
    workflow.lock(mandate.declaration)
    mandate.refresh_from_db()
    if statuses and mandate.status not in statuses:
        raise RefusedError(
            _("This cannot be done to a mandate whose state is “%(state)s”.") % {"state": mandate.get_status_display()}
        )


def open_file(user: User, mandate: Mandate) -> None:
    """Any of the body's verifiers but the reviewer can work on the file, and is then on the team."""
    require_member(user, mandate.body, Role.VERIFIER)
    lock(mandate, Mandate.Status.ACCEPTED)
    join_team(user, mandate)
    if must_declare(user, mandate):
        raise RefusedError(_("Make your declaration under section 6.10 before you work on this verification."))


def join_team(user: User, mandate: Mandate) -> None:
    refuse_reviewer(user, mandate)
    Member.objects.update_or_create(mandate=mandate, user=user, defaults={"has_worked": True})


def refuse_reviewer(user: User, mandate: Mandate) -> None:
    if mandate.members.filter(user=user, is_reviewer=True).exists():
        message = _("%(name)s is the independent reviewer, and so takes no part in the verification itself.")
        raise RefusedError(message % {"name": user})


def record(mandate: Mandate, user: User | None, action: str, words: Text, reason: str = "") -> None:
    """In the body's audit trail, which the ministry reads: `words` hold no finding and no conclusion."""
    audit.record(user, action, words, mandate, organization=mandate.body.organization, reason=reason)


def log(
    mandate: Mandate, user: User | None, action: str, words: Text, now: datetime, *, public: bool, detail: str = ""
) -> None:
    """In the workflow log and both parties' audit trails. Only the emitter reads a line that is not `public`."""
    audience = Event.Audience.ALL if public else Event.Audience.FILER
    workflow.log(mandate.declaration, user, action, words, now, detail=detail, audience=audience)
    record(mandate, user, action, words, detail)


def tell(
    people: Iterable[User], words: Text, about: object, path: str, *, advice: object = "", detail: str = ""
) -> None:
    context = {"words": words, "about": about, "path": path, "advice": advice, "detail": detail}
    notify(people, "verification/mail/notice", context)


def tell_body(mandate: Mandate, words: Text, *, advice: object = "", detail: str = "") -> None:
    """Its administrators, and the designated verifier while they are a member."""
    organization = mandate.body.organization
    designated = (person for person in members_of(organization) if person == mandate.verifier)
    people = [*members_of(organization, Role.ADMINISTRATOR), *designated]
    tell(people, words, mandate, mandate.get_absolute_url(), advice=advice, detail=detail)


def tell_emitter(mandate: Mandate, words: Text, *, advice: object = "", detail: str = "", path: str = "") -> None:
    tell(filers_of(mandate.declaration), words, mandate, path or mandate.emitter_url, advice=advice, detail=detail)


def store_pdf(file: File, field: str, body_id: UUID) -> tuple[StoredFile, str]:
    """The stored file and its name, or an error on `field` unless it is a PDF that opens."""
    data, name = b"".join(file.chunks()), safe_filename(file.name or "")
    if not opens_as_pdf(data):
        message = _("“%(name)s” is not a PDF, is damaged, or needs a password. Export it again as a PDF.")
        raise ValidationError({field: message % {"name": name}})
    return store(data, quota_of=body_id, needed_to_sign=True), name
