"""One administrator proposes an edition, and another approves exactly that content or sends it back."""

from datetime import datetime

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.errors import RefusedError
from apps.declarations.access import regime_administrators
from apps.facilities.record import record_changed
from apps.ministry.editions.governing import base_of
from apps.ministry.editions.models import Confirmation, State, StoredEdition
from apps.ministry.review.editions.notices import tell_filers
from apps.ministry.review.editions.readiness import refusal_words, unfinished_methods
from apps.ministry.review.editions.services.locking import lock_edition
from apps.ministry.review.editions.tasks import begin_trial
from apps.ministry.review.editions.trials import trial_obstacles
from apps.protocols.editions.checks import LAST_YEAR
from apps.support.accounts.audit import record
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User


@transaction.atomic
def propose_edition(user: User, stored: StoredEdition, shown_sha256: str, now: datetime) -> None:
    department = lock_edition(user, stored, State.DRAFT)
    _refuse_unless_shown(stored, shown_sha256)
    if stored.edition.title == base_of(stored).title:
        raise RefusedError(_("Give this edition a title of its own, so that filers can tell it from the other."))
    if unfinished := unfinished_methods(stored.edition, base_of(stored)):
        raise RefusedError(refusal_words(unfinished))
    stored.state, stored.proposed_by, stored.proposed_at, stored.sent_back_because = State.PROPOSED, user, now, ""
    stored.proposed_after = _published().count()
    stored.save()
    changes = {"sha256": (None, stored.sha256)}
    record(user, "edition.proposed", gettext_lazy("Edition proposed"), stored, organization=department, changes=changes)
    begin_trial(stored, now)
    notify(regime_administrators(stored.regime).exclude(pk=user.pk), "editions/mail/proposed", {"stored": stored})


@transaction.atomic
def send_back(user: User, stored: StoredEdition, reason: str) -> None:
    """The proposer may take it back in the same way."""
    department = lock_edition(user, stored, State.PROPOSED)
    proposer = stored.proposed_by
    stored.state, stored.proposed_by, stored.proposed_at, stored.sent_back_because = State.DRAFT, None, None, reason
    stored.save()
    record(user, "edition.sent_back", gettext_lazy("Edition sent back"), stored, organization=department, reason=reason)
    notify([proposer] if proposer and proposer != user else [], "editions/mail/sent_back", {"stored": stored})


@transaction.atomic
def approve_edition(user: User, stored: StoredEdition, shown_sha256: str, now: datetime) -> None:
    department = lock_edition(user, stored, State.PROPOSED)
    _refuse_unless_shown(stored, shown_sha256)
    if found := obstacles(user, stored, now):
        raise RefusedError(" ".join(found))
    stored.state, stored.approved_by, stored.published_at = State.PUBLISHED, user, now
    stored.rank = _published().count() + 1
    stored.save()
    years = (stored.first_year, stored.last_year or LAST_YEAR)
    lapsed = Confirmation.objects.filter(regime=stored.regime, year__range=years, withdrawn_at__isnull=True)
    changes = {"sha256": (None, stored.sha256), _("Years confirmed"): (sorted({row.year for row in lapsed}), [])}
    lapsed.update(withdrawn_at=now)
    words = gettext_lazy("Edition approved and published")
    record(user, "edition.published", words, stored, organization=department, changes=changes)
    record_changed(None)
    tell_filers(stored, user, now)
    notify(regime_administrators(stored.regime).exclude(pk=user.pk), "editions/mail/published", {"stored": stored})


def obstacles(user: User, stored: StoredEdition, now: datetime) -> list[str]:
    """Why this user cannot approve the proposal now."""
    if stored.proposed_by_id == user.pk:
        return [_("You proposed this edition, so another administrator must approve it.")]
    overlapping = _published().filter(
        Q(last_year__isnull=True) | Q(last_year__gte=stored.first_year),
        regime=stored.regime,
        first_year__lte=stored.last_year or LAST_YEAR,
    )
    if newer := overlapping.filter(rank__gt=stored.proposed_after).defer("text").first():
        message = _(
            "%(edition)s was published for some of the same years after this one was proposed. Send this one back, "
            "so that it does not undo the other unnoticed."
        )
        return [message % {"edition": newer}]
    return trial_obstacles(stored, now)


def _published() -> QuerySet[StoredEdition]:
    return StoredEdition.objects.filter(state=State.PUBLISHED)


def _refuse_unless_shown(stored: StoredEdition, shown_sha256: str) -> None:
    if stored.sha256 != shown_sha256:
        raise RefusedError(_("The edition changed after you opened this page. Read it again."))
