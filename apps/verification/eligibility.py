"""Whether a body may verify a declaration (section 6.6)."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from apps.common.text import current_language
from apps.declarations.access import EDITORS
from apps.declarations.content import content_of_version
from apps.declarations.models import Contribution, Declaration, Version
from apps.facilities.models import Operator
from apps.facilities.selectors import operator_for
from apps.protocols.engine.edition import Edition
from apps.support.accounts.models import Membership, User
from apps.support.database.compiled import compiled, compiled_together
from apps.support.ui.dates import day_in_quebec, long_date
from apps.verification.models import Accreditation, Body, Report


@dataclass(frozen=True)
class Eligibility:
    """Messages in the active language. `consultants` are for the body's eyes only."""

    refusals: list[str]
    warnings: list[str]
    consultants: list[User]


def eligibility(body: Body, version: Version, now: datetime) -> Eligibility:
    declaration, edition = version.declaration, content_of_version(version).edition
    operator = operator_for(declaration.establishment, declaration.year)
    assert operator is not None
    refusals, warnings = _rotation(body, operator, declaration.year, edition, day_in_quebec(now))
    years = int(edition.parameter("verifier_consulting_years"))
    if consultants := _consultants(body, operator, declaration, _years_later(now, -years)):
        refusals.append(
            _(
                "A present or former member of %(body)s has worked for this emitter or on its declarations in the "
                "last %(years)s years (section 6.6, paragraph 1)."
            )
            % {"body": body, "years": years}
        )
    if accreditation_of(body, now) is None:
        refusals.append(
            _("%(body)s has no ISO 14065 accreditation that is valid today and approved by the ministry (section 6.6).")
            % {"body": body}
        )
    return Eligibility(refusals, warnings, consultants)


def accreditation_of(body: Body, now: datetime) -> Accreditation | None:
    return next(iter(_valid_accreditations(body.pk, day_in_quebec(now))), None)


@compiled
def _valid_accreditations(body_id: UUID, day: date) -> QuerySet[Accreditation]:
    return Accreditation.objects.filter(body=body_id).valid_on(day)


def _consultants(body: Body, operator: Operator, declaration: Declaration, since: datetime) -> list[User]:
    """Someone who had left the body before working for the emitter did not work for it as the body's consultant."""
    memberships, roles, contributions = _members_and_their_work(
        body.pk, operator.pk, declaration.pk, declaration.establishment_id, declaration.regime, since
    )
    work = [*((user, max(start, since)) for user, start in roles), *contributions]
    found = {
        member.user
        for member in memberships
        for user, at in work
        if user == member.user_id and (member.ended_at is None or member.ended_at >= at)
    }
    return sorted(found, key=str)


@compiled_together
def _members_and_their_work(
    body_id: UUID, operator_id: UUID, declaration_id: UUID, establishment_id: UUID, regime: str, since: datetime
) -> list[QuerySet[Any, Any]]:
    memberships = Membership.objects.filter(organization=body_id)
    people = memberships.values("user")
    roles = Membership.objects.filter(
        Q(ended_at__isnull=True) | Q(ended_at__gte=since, role__in=EDITORS),
        organization=operator_id,
        user__in=people,
    )
    # Work done for the establishment's former operator counts too, and work on this very declaration at any age.
    contributions = Contribution.objects.filter(
        Q(last_at__gte=since) | Q(declaration=declaration_id),
        declaration__establishment=establishment_id,
        declaration__regime=regime,
        user__in=people,
    )
    return [
        memberships.select_related("user"),
        roles.values_list("user", "started_at"),
        contributions.values_list("user", "last_at"),
    ]


@compiled
def _years_signed(body_id: UUID, operator_id: UUID) -> QuerySet[Report, tuple[int, datetime]]:
    """The latest signature comes last."""
    reports = Report.objects.filter(mandate__body=body_id, operator=operator_id).order_by("signed_at")
    return reports.values_list("version__declaration__year", "signed_at")


def _rotation(body: Body, operator: Operator, year: int, edition: Edition, today: date) -> tuple[list[str], list[str]]:
    most, rest = (int(edition.parameter(name)) for name in ("verifier_consecutive_years", "verifier_break_years"))
    signed = {past: at for past, at in _years_signed(body.pk, operator.pk) if past != year}
    refusals, warnings = [], []
    for run in _runs(sorted(signed)):
        free_on = day_in_quebec(_years_later(max(signed[past] for past in run), rest))
        facts = {"body": body, "count": len(run), "day": long_date(free_on, current_language()), "years": rest}
        if len(run) > most and today < free_on:
            refusals.append(
                _(
                    "%(body)s has verified this emitter’s declarations for %(count)s years in a row. It may do so "
                    "again from %(day)s (section 6.6, paragraph 2)."
                )
                % facts
            )
        elif len(run) == most and run[-1] == year - 1:
            warnings.append(
                _(
                    "%(body)s has verified this emitter’s declarations for %(count)s years in a row. After this one, "
                    "it must wait %(years)s years (section 6.6, paragraph 2)."
                )
                % facts
            )
    return refusals, warnings


def _runs(years: list[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for year in years:
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return runs


def _years_later(moment: datetime, years: int) -> datetime:
    day = 28 if (moment.month, moment.day) == (2, 29) else moment.day
    return moment.replace(year=moment.year + years, day=day)
