"""Forming the team, its declarations, and the independent review."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import has_role, members_of
from apps.verification.access import require_member
from apps.verification.draft_content import content_of_mandate
from apps.verification.models import Mandate, Member, ReportDraft, Review
from apps.verification.readiness import blockers_of_review
from apps.verification.services.common import lock, open_file, record, tell
from apps.verification.team import is_signed, must_declare, roster_of

JOINED = Text("You are on the team of a verification", "Vous faites partie de l’équipe d’une vérification")
TO_REVIEW = Text(
    "You are the independent reviewer of a verification", "La revue indépendante d’une vérification vous est confiée"
)
REVIEW_ASKED = Text("A report awaits your independent review", "Un rapport attend votre revue indépendante")
DECISIONS = {
    True: Text("The reviewer approved the report", "Le rapport est approuvé à la revue indépendante"),
    False: Text("The reviewer sent the report back", "Le rapport est renvoyé après la revue indépendante"),
}


def may_form_team(user: User, mandate: Mandate) -> bool:
    roles = (Role.ADMINISTRATOR, Role.VERIFIER) if user == mandate.verifier else (Role.ADMINISTRATOR,)
    return has_role(user, mandate.body.organization, *roles)


def propose_reviewer(mandate: Mandate) -> None:
    """In a body of two verifiers, there is nobody else to choose. The caller holds the lock."""
    roster = roster_of(mandate)
    others = members_of(mandate.body.organization, Role.VERIFIER).exclude(pk__in=mandate.members.values("user"))
    if roster.needs_review and roster.reviewer is None and len(others) == 1:
        mandate.members.filter(is_reviewer=True).delete()
        Member.objects.create(mandate=mandate, user=others[0], is_reviewer=True)
        _tell(others, TO_REVIEW, mandate, "mandate")


@transaction.atomic
def form_team(
    user: User, mandate: Mandate, *, members: Collection[User], reviewer: User | None, representative: User
) -> None:
    """The lead, and whoever has worked on the file, stay on the team whatever `members` says."""
    lock(mandate, Mandate.Status.ACCEPTED)
    if not may_form_team(user, mandate):
        raise PermissionDenied
    organization, before = mandate.body.organization, {each.user: each for each in mandate.members.all()}
    if not {*members, *filter(None, [reviewer])} <= set(members_of(organization, Role.VERIFIER)):
        raise RefusedError(_("Choose one of the body’s verifiers."))
    if not has_role(representative, organization):
        raise ValidationError({"representative": _("Choose a member of the body.")})
    team = {*members, *(person for person, each in before.items() if each.has_worked or person == mandate.verifier)}
    if reviewer in team:
        message = _("The reviewer cannot be on the team, or have worked on this verification.")
        raise ValidationError({"reviewer": message})
    mandate.members.exclude(user__in=[*team, *filter(None, [reviewer])]).delete()
    for person in team:
        Member.objects.update_or_create(mandate=mandate, user=person, defaults={"is_reviewer": False})
    _tell(team - before.keys() - {user}, JOINED, mandate, "mandate")
    if reviewer:
        Member.objects.update_or_create(mandate=mandate, user=reviewer, defaults={"is_reviewer": True})
        if reviewer not in before or not before[reviewer].is_reviewer:
            _tell([reviewer], TO_REVIEW, mandate, "mandate")
    mandate.representative = representative
    mandate.save(update_fields=["representative"])
    record(mandate, user, "team.formed", Text("Verification team saved", "Équipe de vérification enregistrée"))


@transaction.atomic
def declare_no_conflict(user: User, mandate: Mandate, now: datetime) -> None:
    """Each declares for themselves. A verifier who had no place on the mandate joins its team."""
    require_member(user, mandate.body, Role.VERIFIER)
    lock(mandate, Mandate.Status.ACCEPTED)
    if must_declare(user, mandate):
        declared = {"declared_at": now, "declared_for": mandate.operator}
        Member.objects.update_or_create(mandate=mandate, user=user, defaults=declared)
        words = Text("Declaration made under section 6.10", "Déclaration faite en vertu de l’article 6.10")
        record(mandate, user, "team.declared", words)


@transaction.atomic
def ask_for_review(user: User, mandate: Mandate, now: datetime) -> None:
    open_file(user, mandate)
    if (reviewer := roster_of(mandate).reviewer) is None:
        raise RefusedError(
            _("Name an independent reviewer: a verifier of the body who is not on the team (section 6.9).")
        )
    ReportDraft.objects.filter(mandate=mandate).update(review_asked_at=now)
    record(mandate, user, "review.asked", Text("Independent review requested", "Revue indépendante demandée"))
    _tell([reviewer.user], REVIEW_ASKED, mandate, "review")


@transaction.atomic
def review_report(
    user: User, mandate: Mandate, shown_sha256: str, now: datetime, *, approved: bool, comments: str = ""
) -> Review:
    """Only on the content that the reviewer was shown."""
    lock(mandate, Mandate.Status.ACCEPTED)
    if not roster_of(mandate).is_reviewer(user):
        raise PermissionDenied
    content = content_of_mandate(mandate, now)
    if content.sha256 != shown_sha256:
        raise ConflictError(_("The report changed after you opened this page. Read it again."))
    if is_signed(mandate, shown_sha256):
        raise RefusedError(_("This very report is already signed."))
    if approved and (found := blockers_of_review(mandate, content, now)):
        raise RefusedError(" ".join(blocker.message for blocker in found))
    if not (approved or comments):
        raise ValidationError({"comments": _("Say what the team must do.")})
    review = Review.objects.create(
        mandate=mandate,
        number=mandate.reviews.count() + 1,
        reviewer=user,
        sha256=shown_sha256,
        approved=approved,
        comments=comments,
        at=now,
    )
    ReportDraft.objects.filter(mandate=mandate).update(review_asked_at=None)
    record(mandate, user, "review.made", Text("Independent review recorded", "Revue indépendante consignée"))
    lead = members_of(mandate.body.organization).filter(pk=mandate.verifier_id or 0)
    _tell(lead, DECISIONS[approved], mandate, "sign" if approved else "review")
    return review


def _tell(people: Iterable[User], words: Text, mandate: Mandate, page: str) -> None:
    tell(people, words, mandate, reverse(f"verification:{page}", args=[mandate.pk]))
