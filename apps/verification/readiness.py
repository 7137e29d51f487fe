"""What stands between a report and its signature."""

from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.readiness import Blocker
from apps.support.accounts.models import Membership, Role
from apps.support.database.compiled import compiled
from apps.support.ui.dates import day_in_quebec
from apps.verification.content import ReportContent
from apps.verification.eligibility import eligibility
from apps.verification.models import Conclusion, Mandate
from apps.verification.outdated import why_outdated
from apps.verification.team import approval_of, roster_of

Checks = list[tuple[object, str]]


def blockers(mandate: Mandate, content: ReportContent, now: datetime) -> list[Blocker]:
    found = blockers_of_review(mandate, content, now)
    if content.team and content.team.reviewer and not approval_of(mandate, content.sha256):
        message = _("The independent reviewer has not approved the report as it now stands.")
        found.append(Blocker("review", message, reverse("verification:review", args=[mandate.pk])))
    return found


def blockers_of_review(mandate: Mandate, content: ReportContent, now: datetime) -> list[Blocker]:
    """The reviewer approves a report that is otherwise ready to sign."""
    workspace, form = mandate.get_absolute_url(), reverse("verification:draft", args=[mandate.pk])
    members = _members_of(mandate.body_id)
    groups = [
        ("mandate", workspace, _of_the_mandate(mandate, members, now)),
        ("team", f"{workspace}#team", _of_the_team(mandate)),
        ("representative", f"{workspace}#team", _of_the_representative(mandate, members) if content.team else []),
        ("visits", f"{workspace}#visits", _of_the_visits(mandate, content)),
        ("earlier", f"{workspace}#earlier", _of_earlier_errors(content)),
        ("report", form, _of_the_period(mandate, content, now) + _of_the_conclusion(content)),
    ]
    return [Blocker(task, message, url) for task, url, checks in groups for holds, message in checks if holds]


@compiled
def _members_of(body_id: UUID) -> QuerySet[Membership, tuple[int, str]]:
    return Membership.objects.active().filter(organization=body_id).values_list("user", "role")


def _of_the_mandate(mandate: Mandate, members: list[tuple[int, str]], now: datetime) -> Checks:
    outdated = why_outdated(mandate.version)
    return [
        *((True, refusal) for refusal in eligibility(mandate.body, mandate.version, now).refusals),
        (
            (mandate.verifier_id, Role.VERIFIER) not in members,
            _("The designated verifier is no longer one of the body’s verifiers. Designate another."),
        ),
        (outdated, f"{outdated} {_('The emitter must hand over another.')}"),
    ]


def _of_the_team(mandate: Mandate) -> Checks:
    roster = roster_of(mandate)
    names = ", ".join(str(member.user) for member in roster.to_declare)
    return [
        (
            roster.needs_review and roster.reviewer is None,
            _("Name an independent reviewer: a verifier of the body who is not on the team (section 6.9)."),
        ),
        (names, _("The declaration of section 6.10 is awaited from: %(names)s.") % {"names": names}),
    ]


def _of_the_representative(mandate: Mandate, members: list[tuple[int, str]]) -> Checks:
    has_left = (mandate.representative_id or mandate.accepted_by_id) not in dict(members)
    return [(has_left, _("The body’s representative is no longer one of its members. Choose another with the team."))]


def _of_the_visits(mandate: Mandate, content: ReportContent) -> Checks:
    start, end = content.started_on, content.ended_on
    return [
        (
            content.visit_reasons != [] and not mandate.visits.filter(visitor=mandate.verifier).exists(),
            _("Record at least one visit by the designated verifier (section 6.8)."),
        ),
        (
            start and end and any(not start <= visit.day <= end for visit in content.visits),
            _("A visit falls outside the period of the verification."),
        ),
    ]


def _of_earlier_errors(content: ReportContent) -> Checks:
    unanswered = any(not error.progress for error in content.earlier_errors)
    return [(unanswered, _("State the progress on each error left by earlier verifications."))]


def _of_the_period(mandate: Mandate, content: ReportContent, now: datetime) -> Checks:
    start, end = content.started_on, content.ended_on
    if not (start and end):
        return [(True, _("Give the first and last days of the verification."))]
    return [
        (end < start, _("The verification cannot end before it starts.")),
        (end > day_in_quebec(now), _("The last day of the verification has not come yet.")),
        (
            end < day_in_quebec(mandate.version.frozen_at),
            _("The verification cannot end before the version that it covers was frozen."),
        ),
    ]


def _of_the_conclusion(content: ReportContent) -> Checks:
    has_reservations = content.remaining_errors or any(not error.resolved for error in content.earlier_errors)
    return [
        (
            content.initial and not content.initial_findings,
            _("Give your findings on the initial declaration, which this report must also cover (section 6.7)."),
        ),
        (not content.reasonable_assurance, _("Confirm the reasonable level of assurance (section 6.8).")),
        (not content.conclusion, _("Choose a conclusion.")),
        (
            content.assessment.material and content.conclusion in (Conclusion.POSITIVE, Conclusion.QUALIFIED),
            _("The uncorrected errors are material, so the conclusion can only be negative."),
        ),
        (
            not has_reservations and content.conclusion in (Conclusion.QUALIFIED, Conclusion.NEGATIVE),
            _("This conclusion needs an uncorrected error to rest on. Log it, with 0 t if it cannot be quantified."),
        ),
        (not content.statement, _("Write your conclusions on the declaration’s accuracy and reliability.")),
        (not content.iso_report, _("Attach the ISO 14064-3 report.")),
    ]
