"""The team, each member's declaration, and the independent review."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.support.accounts.acting import attempt, done, person, posted, refusal_shown
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role
from apps.support.ui.pages import form_page
from apps.verification.content import ReportContent
from apps.verification.draft_content import content_of_mandate
from apps.verification.forms.team import DeclarationForm, ReviewForm, TeamForm
from apps.verification.models import Mandate
from apps.verification.plan import plan_of
from apps.verification.readiness import blockers_of_review
from apps.verification.services import team
from apps.verification.team import approval_of, is_signed, must_declare, points_to_declare, roster_of
from apps.verification.views.common import accepted_mandate, for_the_team, to_declaration, under_mandate, while_accepted


@while_accepted
def form_team(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate, user = accepted_mandate(request, mandate_id), person(request)
    if not team.may_form_team(user, mandate):
        raise PermissionDenied
    form = TeamForm(posted(request), mandate=mandate)
    if attempt(form, lambda values: team.form_team(user, mandate, **values)):
        return done(request, _("The team is saved."), mandate)
    return form_page(request, form, title=_("Team and independent reviewer"), **under_mandate(mandate))


@while_accepted
def declare(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate, form = accepted_mandate(request, mandate_id, Role.VERIFIER), DeclarationForm(posted(request))
    if not (points := points_to_declare(mandate)):
        raise Http404
    if attempt(form, lambda values: team.declare_no_conflict(person(request), mandate, timezone.now())):
        workspace, wanted = mandate.get_absolute_url(), request.GET.get("next", "")
        is_ours = wanted.startswith(workspace) and wanted.isprintable()
        return done(request, _("Your declaration is recorded."), wanted if is_ours else workspace)
    context = {"form": form, "title": _("Your declaration under section 6.10"), "submit": _("Declare"), "danger": False}
    return render(
        request, "verification/declare.html", context | {"points": points, "mandate": mandate} | under_mandate(mandate)
    )


@require_POST
@for_the_team
def ask_for_review(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    with refusal_shown(request):
        team.ask_for_review(person(request), mandate, timezone.now())
        messages.success(request, _("The reviewer is told."))
    return redirect(mandate)


@while_accepted
def review(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    def decide(values: dict[str, Any]) -> None:
        approved = values["decision"] == "approve"
        team.review_report(user, mandate, shown, now, approved=approved, comments=values["comments"])

    mandate, user, now = accepted_mandate(request, mandate_id), person(request), timezone.now()
    form, shown, is_reviewer = (
        ReviewForm(posted(request)),
        request.POST.get("content", ""),
        roster_of(mandate).is_reviewer(user),
    )
    if form.is_bound and not is_reviewer:
        raise PermissionDenied
    if is_reviewer and not form.is_bound and must_declare(user, mandate):
        return to_declaration(request, mandate)
    if attempt(form, decide):
        return done(request, _("Your review is recorded, and the designated verifier is told."), mandate)
    content = content_of_mandate(mandate, now)
    context = {
        "mandate": mandate,
        "content": content,
        "form": form,
        # After a mistake in the form, the page may show newer content than the reviewer had read.
        "changed": bool(shown) and shown != content.sha256 and not form.non_field_errors(),
        "reviews": mandate.reviews.select_related("reviewer"),
        "is_signed": is_signed(mandate, content.sha256),
    }
    return render(request, "verification/review.html", context | review_context(request, mandate, content, now))


def review_context(request: HttpRequest, mandate: Mandate, content: ReportContent, now: datetime) -> dict[str, Any]:
    """For the pages on which a report is approved or signed."""
    roster = roster_of(mandate)
    is_reviewer, not_ready = roster.is_reviewer(request.user), blockers_of_review(mandate, content, now)
    return {
        "plan": plan_of(mandate),
        "unanswered": mandate.requests.filter(question__answered_at=None, question__closed_at=None).count(),
        "reviewer": roster.reviewer and roster.reviewer.user,
        "is_reviewer": is_reviewer,
        "may_work": has_role(request.user, mandate.body.organization, Role.VERIFIER) and not is_reviewer,
        "approval": approval_of(mandate, content.sha256),
        # The reviewer declares on opening the review, so it can be asked for before that.
        "is_ready_for_review": all(
            blocker.task == "team" and roster.to_declare == [roster.reviewer] for blocker in not_ready
        ),
        "not_ready": not_ready,
    }
