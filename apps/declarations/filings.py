"""Where a declaration of any regime stands, derived from its versions, voidings, decisions and questions."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery

from apps.declarations.models import Decision, Declaration, Question, Stage, Status, Version, Voiding
from apps.facilities.models import Establishment
from apps.support.database.compiled import compiled, compiled_together
from apps.support.database.reading_once import read_once


@dataclass(frozen=True)
class Filing:
    declaration: Declaration
    # Every one, even voided or only frozen.
    versions: dict[UUID, Version]
    # The version in force, then those that it corrects, back to the initial one.
    lineage: list[Version]
    status: Status
    # The last of the lineage that the reviewers have accepted, even if they asked for its correction afterward.
    accepted: Version | None

    @property
    def in_force(self) -> Version | None:
        return self.lineage[0] if self.lineage else None

    @property
    def since_acceptance(self) -> list[Version]:
        """The lineage back to the accepted version, or all of it if none is accepted."""
        return self.lineage[: self.lineage.index(self.accepted) + 1] if self.accepted else self.lineage

    @property
    def standing_voiding(self) -> Voiding | None:
        """Of the last first filing or, while a version is in force, of the last correction to that version."""
        in_force = self.in_force.pk if self.in_force else None
        voided = (each for each in self.versions.values() if each.is_voided and each.corrects_id == in_force)
        return max((each.submission.voiding for each in voided), key=lambda each: each.voided_at, default=None)

    def lineage_of(self, version_id: UUID) -> list[Version]:
        lineage = [self.versions[version_id]]
        while earlier := lineage[-1].corrects_id:
            lineage.append(self.versions[earlier])
        return lineage

    def stage(self, open_questions: list[Question]) -> Stage | None:
        """None until something is submitted."""
        if self.in_force is None:
            return Stage.VOIDED if any(version.is_voided for version in self.versions.values()) else None
        if any(question.answered_at for question in open_questions):
            return Stage.ANSWERED
        if self.status == Status.CORRECTION_REQUESTED:
            return Stage.CORRECTION_REQUESTED
        # A question on an earlier version must not hide a correction from its reviewers.
        if any(question.version_id == self.in_force.pk for question in open_questions):
            return Stage.ASKED
        return Stage.ACCEPTED if self.status == Status.ACCEPTED else Stage.TO_REVIEW


def filing_of(declaration: Declaration) -> Filing:
    versions = _versions_of(declaration.pk)
    return _filing(versions) if versions else Filing(declaration, {}, [], Status.DRAFT, None)


def filings_of(establishment_ids: Iterable[UUID], *regimes: str) -> list[Filing]:
    """Of the declarations that have a version, in one query."""
    return _filings_of(tuple(establishment_ids), regimes)


def named_or_corrected(declaration_ids: Iterable[UUID], establishment_ids: Iterable[UUID], regime: str) -> list[Filing]:
    """Those of `filings_of` that are named, or that have a correction."""
    return _filings_among(*_named_or_corrected(list(declaration_ids), list(establishment_ids), regime))


def open_questions_of(declaration_ids: Iterable[UUID]) -> dict[UUID, list[Question]]:
    found: dict[UUID, list[Question]] = defaultdict(list)
    for question in _open_questions(list(declaration_ids)):
        found[question.declaration_id].append(question)
    return found


@read_once
def _filings_of(establishment_ids: tuple[UUID, ...], regimes: tuple[str, ...]) -> list[Filing]:
    return _filings_among(*_versions_and_establishments(list(establishment_ids), list(regimes)))


def _filings_among(versions: list[Any], establishments: list[Establishment]) -> list[Filing]:
    by_id = {establishment.pk: establishment for establishment in establishments}
    by_declaration: dict[UUID, list[Any]] = defaultdict(list)
    for version in versions:
        version.declaration.establishment = by_id[version.declaration.establishment_id]
        by_declaration[version.declaration_id].append(version)
    return [_filing(own) for own in by_declaration.values()]


@compiled
def _versions_of(declaration_id: UUID) -> QuerySet[Any]:
    versions = _versions().filter(declaration=declaration_id)
    return versions.select_related("declaration__establishment__operator__organization")


@compiled_together
def _versions_and_establishments(establishment_ids: list[UUID], regimes: list[str]) -> list[QuerySet[Any]]:
    return [
        _versions().filter(declaration__establishment__in=establishment_ids, declaration__regime__in=regimes),
        Establishment.objects.filter(pk__in=establishment_ids).order_by(),
    ]


@compiled_together
def _named_or_corrected(declaration_ids: list[UUID], establishment_ids: list[UUID], regime: str) -> list[QuerySet[Any]]:
    versions = _versions().filter(declaration__establishment__in=establishment_ids, declaration__regime=regime)
    corrections = Version.objects.filter(declaration=OuterRef("declaration"), corrects__isnull=False)
    return [
        versions.filter(Q(declaration__in=declaration_ids) | Exists(corrections)),
        Establishment.objects.filter(pk__in=establishment_ids).order_by(),
    ]


def _versions() -> QuerySet[Any]:
    decisions = Decision.objects.filter(version=OuterRef("pk")).order_by("-id")
    return (
        Version.objects.select_related("declaration", "submission__voiding")
        .annotate(decided=Subquery(decisions.values("status")[:1]))
        .annotate(was_accepted=Exists(decisions.filter(status=Status.ACCEPTED)))
        .order_by("-number")
    )


@compiled
def _open_questions(declaration_ids: list[UUID]) -> QuerySet[Question]:
    return Question.objects.filter(declaration__in=declaration_ids, sent_at__isnull=False, closed_at=None)


def _filing(versions: list[Any]) -> Filing:
    # Only the version in force is ever corrected or voided, so those that stand form one line.
    lineage = [version for version in versions if version.is_submitted and not version.is_voided]
    status = Status(lineage[0].decided or Status.SUBMITTED) if lineage else Status.DRAFT
    accepted = next((version for version in lineage if version.was_accepted), None)
    return Filing(versions[0].declaration, {version.pk: version for version in versions}, lineage, status, accepted)
