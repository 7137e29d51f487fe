from datetime import datetime, timedelta

from django.utils import timezone, translation

from apps.support.accounts.mail import notify
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import staff_of
from apps.support.background.schedule import periodic
from apps.support.operations.sealed_kinds import SEALED_KINDS
from apps.support.seal_upkeep.notices import notices, stopped
from apps.support.seal_upkeep.recording import bring_record_up_to_date
from apps.support.seal_upkeep.renewing import renew_due
from apps.support.seal_upkeep.trial import trial_seal
from apps.support.sealing.errors import SealingError
from apps.support.sealing.record import present_certificate

MOST_RECORDED_AT_ONCE = 100
RENEWING_SECONDS = 20
TOO_LONG_A_WAIT = timedelta(minutes=10)


@periodic(60)
def record_seals() -> None:
    bring_record_up_to_date(MOST_RECORDED_AT_ONCE)


@periodic(600)
def renew_seals() -> None:
    now = timezone.now()
    # New filings come first, but one that can never be sealed must not stop renewals.
    if not _any_unsealed("gt", now - timedelta(hours=1)):
        renew_due(now, RENEWING_SECONDS)


@periodic(600)
def warn_administrators() -> None:
    now = timezone.now()
    reason = _why_sealing_fails(now)
    for administrator in staff_of(Organization.Kind.MINISTRY, Role.ADMINISTRATOR):
        with translation.override(administrator.language):
            found = notices(now)
            if reason and not any(notice.is_urgent for notice in found):
                found.append(stopped(reason, now))
        for notice in found:
            notify([administrator], "seal_upkeep/mail/notice", {"notice": notice}, key=f"seal:{notice.key}")


def _why_sealing_fails(now: datetime) -> str:
    if _any_unsealed("lt", now - TOO_LONG_A_WAIT):
        try:
            present_certificate()
            trial_seal()
        except SealingError as error:
            return str(error)
    return ""


def _any_unsealed(comparison: str, moment: datetime) -> bool:
    return any(kind.unsealed().filter(**{f"{kind.signed_at}__{comparison}": moment}).exists() for kind in SEALED_KINDS)
