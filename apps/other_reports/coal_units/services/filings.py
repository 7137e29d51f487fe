"""What an operator does: add a unit, prepare a filing, sign it, and start a report."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from apps.common.errors import ConflictError, RefusedError
from apps.declarations.access import EDITORS
from apps.declarations.models import Declaration
from apps.declarations.services.drafts import start_declaration
from apps.declarations.services.editing import Seen, advance, storable
from apps.declarations.services.versions import freeze_document
from apps.facilities.models import Establishment
from apps.other_reports.coal_units import offers
from apps.other_reports.coal_units.access import federal_reviewers, operator_members, require_operator
from apps.other_reports.coal_units.content import content_on
from apps.other_reports.coal_units.models import Attachment, Filing, Unit
from apps.other_reports.coal_units.records import DESCRIBING, inputs_of, present_description, register_for
from apps.protocols.coal.methods import FEDERAL_COAL
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Role, User
from apps.support.accounts.signing import may_sign
from apps.support.storage.files import safe_filename
from apps.support.storage.models import StoredFile
from apps.support.ui.dates import day_in_quebec

GONE = gettext_lazy("This draft was signed or discarded in the meantime.")
NOT_OPEN = gettext_lazy("This cannot be filed for this unit now.")


@transaction.atomic
def add_unit(user: User, establishment: Establishment, name: str, now: datetime) -> Filing:
    """Gives the draft of its registration, begun from what is known of the establishment."""
    require_operator(user, establishment, *EDITORS)
    if establishment.coal_units.filter(name__iexact=name).exists():
        raise RefusedError(_("The establishment already has a unit with this name."))
    return start_filing(user, Unit.objects.create(establishment=establishment, name=name), "registration", now)


@transaction.atomic
def start_filing(user: User, unit: Unit, kind: str, now: datetime, parent: Filing | None = None) -> Filing:
    """Gives the draft of this kind if there is one already."""
    organization, today = require_operator(user, unit.establishment, *EDITORS), day_in_quebec(now)
    _lock(unit)
    if parent:
        kinds = offers.follow_ups_open(Filing.objects.get(pk=parent.pk, unit=unit))
    else:
        kinds = offers.kinds_open(unit, register_for(today.year), today)
    if kind not in (offered.key for offered in kinds):
        raise RefusedError(NOT_OPEN)
    filing, is_new = Filing.objects.get_or_create(
        unit=unit,
        organization=organization,
        kind=kind,
        parent=parent,
        signed_at=None,
        defaults={"values": lambda: _first_values(unit, kind)},
    )
    if is_new:
        _record(user, filing, "started", gettext_lazy("Draft started"))
    return filing


@transaction.atomic
def save_filing(user: User, filing: Filing, seen: Seen | None, values: Mapping[str, Any]) -> None:
    _open(user, filing, *EDITORS)
    if (stored := storable(dict(values))) == filing.values:
        return
    is_continued = seen and seen.is_automatic and seen.editor == filing.editor
    advance(filing, seen)
    filing.values = stored
    filing.save()
    if not is_continued:
        _record(user, filing, "changed", gettext_lazy("Draft changed"))


@transaction.atomic
def attach(user: User, filing: Filing, file: StoredFile, name: str, purpose: str) -> None:
    _open(user, filing, *EDITORS)
    Attachment.objects.get_or_create(filing=filing, file=file, name=safe_filename(name), purpose=purpose)
    _record(user, filing, "attached", gettext_lazy("Document attached"))


@transaction.atomic
def detach(user: User, attachment: Attachment) -> None:
    _open(user, attachment.filing, *EDITORS)
    attachment.delete()
    _record(user, attachment.filing, "detached", gettext_lazy("Document removed"))


@transaction.atomic
def discard(user: User, filing: Filing) -> None:
    """A unit that was never registered goes with its draft."""
    _open(user, filing, *EDITORS)
    _record(user, filing, "discarded", gettext_lazy("Draft discarded"))
    Filing.objects.filter(pk=filing.pk).delete()
    Unit.objects.filter(pk=filing.unit_id, filings=None).delete()


@transaction.atomic
def sign(user: User, filing: Filing, shown_sha256: str, now: datetime, *, factors: Sequence[str]) -> None:
    """The caller has just authenticated `user` again. Only what they were shown is signed, and only once."""
    require_operator(user, filing.unit.establishment, Role.SIGNATORY)
    _lock(filing.unit)
    if Filing.objects.filter(pk=filing.pk, document=shown_sha256).exists():
        return
    _open(user, filing, Role.SIGNATORY)
    if not may_sign(user):
        raise PermissionDenied
    content = content_on(filing, day_in_quebec(now))
    if content.sha256 != shown_sha256:
        raise ConflictError(_("It changed after you opened this page, so it was not signed. Read it again."))
    if errors := content.examination.errors:
        raise RefusedError(" ".join(str(error.message) for error in errors))
    if filing.parent and filing.definition not in offers.follow_ups_open(filing.parent):
        raise RefusedError(NOT_OPEN)
    filing.document = freeze_document(content.sha256, content.text)
    filing.signed_at, filing.signed_by, filing.signer_name = now, user, str(user)
    filing.factors, filing.due_on = list(factors), content.examination.due_on
    filing.save()
    _update_unit(filing)
    _record(user, filing, "signed", gettext_lazy("Signed and sent to the federal department"))
    notify([*operator_members(filing.unit), *federal_reviewers()], "coal_units/mail/received", {"filing": filing})


@transaction.atomic
def start_report(user: User, unit: Unit, year: int, period: str, now: datetime) -> Declaration:
    if not any(
        (report.year, report.period) == (year, period) for report in offers.reports_of(unit, day_in_quebec(now))
    ):
        raise RefusedError(NOT_OPEN)
    subject = {"subject": str(unit.pk), "subject_name": unit.name, "period": period}
    return start_declaration(user, unit.establishment, FEDERAL_COAL, year, now, from_last_year=True, **subject)


def _lock(unit: Unit) -> None:
    unit.refresh_from_db(from_queryset=Unit.objects.select_for_update(no_key=True))


def _open(user: User, filing: Filing, *roles: Role) -> None:
    if require_operator(user, filing.unit.establishment, *roles) != filing.organization:
        raise PermissionDenied
    if (
        not Unit.objects.select_for_update(no_key=True).filter(pk=filing.unit_id).exists()
        or not Filing.objects.filter(pk=filing.pk, signed_at=None).exists()
    ):
        raise RefusedError(GONE)
    filing.refresh_from_db()


def _first_values(unit: Unit, kind: str) -> dict[str, Any]:
    if kind not in DESCRIBING:
        return {}
    if described := present_description(unit):
        return {name: value for name, value in described.values.items() if name != "changed_on"}
    site, operator = unit.establishment, unit.establishment.operator
    assert operator
    address = ", ".join(filter(None, [site.address, site.city, site.postal_code]))
    head_office = ", ".join(filter(None, [operator.address, operator.city, operator.postal_code]))
    official = {item: getattr(site, f"responsible_{item}") for item in ("name", "title", "phone", "email")}
    return {
        "unit": {"name": unit.name, "address": address, "npri_id": site.npri_id},
        "responsible_persons": [{"name": operator.name, "address": head_office, "reporting": True}],
        "contacts": [{"role": "official", "address": site.responsible_address or address, **official}],
    }


def _update_unit(filing: Filing) -> None:
    unit = filing.unit
    if filing.kind == "decommissioning":
        unit.decommissioned_on = inputs_of(filing).decommissioned_on
    if filing.kind in DESCRIBING and (described := present_description(unit)):
        unit.name = inputs_of(described).unit.name[:200]
    unit.save()


def _record(user: User, filing: Filing, action: str, description: StrOrPromise) -> None:
    audit.record(
        user, f"coal_filing.{action}", description, filing, organization=filing.organization, for_ministry=False
    )
