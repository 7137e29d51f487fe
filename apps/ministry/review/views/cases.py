"""A reviewer's pages for one file."""

from itertools import takewhile
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.content import content_of_version
from apps.declarations.draft_content import changes_of
from apps.declarations.filings import filing_of
from apps.declarations.history import years_chart
from apps.declarations.models import Decision, Status, Version
from apps.facilities.selectors import operator_for
from apps.ministry.review.access import colleagues
from apps.ministry.review.desk import comparisons
from apps.ministry.review.desk.internal import add_note, assign
from apps.ministry.review.forms.cases import ComparisonForm, NoteForm
from apps.ministry.review.forms.queue import AssignmentForm
from apps.ministry.review.models import Case
from apps.ministry.review.views.lookups import reviewed_case
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.standing.derive import WholeRecords, standing_in
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.accounts.models import Role
from apps.support.accounts.roles import is_ministry


def case_page(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    case, form = reviewed_case(request, declaration_id), NoteForm(posted(request))
    declaration, version = case.declaration, case.declaration.in_force
    if form.is_valid():
        add_note(person(request), declaration, form.cleaned_data["note"], timezone.now())
        return done(request, _("The note is added."), case.get_absolute_url())
    questions, versions = list(declaration.questions.all()), list(comparisons.comparable_versions(declaration))
    context = {
        "case": case,
        "declaration": declaration,
        "version": version,
        "content": content_of_version(version) if version else None,
        "versions": [item for item in versions if item.declaration_id == declaration.pk],
        "comparable": len(versions) > 1,
        "questions": questions,
        "unsent": [question for question in questions if not question.sent_at],
        "notes": declaration.review_notes.select_related("author"),
        "decision": version.decisions.select_related("decided_by").first() if version else None,
        "form": form,
        "assignment": AssignmentForm(None, list(colleagues([case.regime])), case.assignee),
        "requests": _requests_answered(version) if version and version.corrects_id else [],
        "is_ministry_administrator": is_ministry(request.user, Role.ADMINISTRATOR),
    }
    return render(request, "review/case.html", context | _standing_part(case))


@require_POST
def assign_case(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    case = reviewed_case(request, declaration_id)
    form = AssignmentForm(request.POST, list(colleagues([case.regime])))
    if not form.is_valid():
        messages.error(request, _("Choose one of this file’s reviewers."))
        return redirect(case)
    with refusal_shown(request):
        assign(person(request), [case.declaration], form.assignee(), timezone.now())
        messages.success(request, _("The assignment is saved."))
    return redirect(case)


def compare(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    """At first, the version in force against the one that it corrects, or else against the year before."""
    case = reviewed_case(request, declaration_id)
    versions = list(comparisons.comparable_versions(case.declaration))
    new = case.declaration.in_force or next(item for item in versions if item.declaration_id == case.pk)
    earlier = (
        item.pk for item in versions if item.declaration.year < case.year and item.declaration.in_force_id == item.pk
    )
    others = (item.pk for item in versions if item != new)
    old = new.corrects_id or next(earlier, None) or next(others, new.pk)
    form = ComparisonForm({"old": str(old), "new": str(new.pk)} | request.GET.dict(), versions)
    context: dict[str, Any] = {"case": case, "form": form, "figures": None}
    if form.is_valid():
        before, after = map(content_of_version, form.pair())
        sources = comparisons.source_pairs(before, after)
        context |= {
            "figures": comparisons.figure_pairs(before, after),
            "sources": sources,
            "sources_chart": comparisons.sources_chart(sources),
            "changes": changes_of(before, after),
        }
    return render(request, "review/compare.html", context)


def _requests_answered(correction: Version) -> list[Decision]:
    """Those on earlier versions that stand, made since the last acceptance. Oldest first."""
    earlier = Decision.objects.filter(
        version__declaration=correction.declaration_id,
        version__number__lt=correction.number,
        version__submission__voiding=None,
    ).select_related("decided_by", "version")
    return list(takewhile(lambda decision: decision.status == Status.CORRECTION_REQUESTED, earlier))[::-1]


def _standing_part(case: Case) -> dict[str, Any]:
    declaration, establishment = case.declaration, case.declaration.establishment
    if case.regime != GREENHOUSE_GASES:
        lineage = filing_of(declaration).lineage
        return {
            "standing": None,
            "late": lineage[-1].submission if lineage and lineage[-1].submission.is_late else None,
            "operator": operator_for(establishment, case.year),
            "years_chart": comparisons.years_chart(declaration),
        }
    records = WholeRecords([establishment.pk])
    standing = standing_in(records, establishment, case.year, timezone.localdate())
    return {
        "standing": standing,
        "late": standing.initial.submission if standing.initial and standing.filed_late else None,
        "operator": standing.operator,
        "years_chart": years_chart(_("Result by year"), records.history(establishment.pk)),
    }
