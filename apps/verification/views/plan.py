"""A source's place in the plan, and its samples."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.views.lookups import refusals_shown
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role
from apps.support.ui.downloads import attachment
from apps.verification.forms.papers import PlanForm
from apps.verification.long_tables import sample_as_csv, samples_of
from apps.verification.merging import save_or_merge
from apps.verification.models import Mandate
from apps.verification.plan import Line, plan_of
from apps.verification.services import papers
from apps.verification.team import must_declare, roster_of
from apps.verification.views.common import accepted_mandate, for_the_team, to_declaration, while_accepted


@refusals_shown
@while_accepted
def source_plan(request: HttpRequest, mandate_id: UUID, source_id: UUID) -> HttpResponse:
    def save(values: dict[str, Any]) -> None:
        papers.plan_source(person(request), mandate, str(source_id), values, timezone.now(), seen=values.pop("seen"))

    def opened(data: QueryDict | None = None) -> PlanForm:
        return PlanForm(data, mandate=mandate, line=line_of(mandate, source_id), has_sample=bool(samples))

    mandate = accepted_mandate(request, mandate_id)
    is_verifier = has_role(request.user, mandate.body.organization, Role.VERIFIER)
    may_work = is_verifier and not roster_of(mandate).is_reviewer(request.user)
    if request.method == "POST" and not may_work:
        raise PermissionDenied
    if request.method != "POST" and may_work and must_declare(request.user, mandate):
        return to_declaration(request, mandate)
    line = line_of(mandate, source_id)
    samples = samples_of(mandate, line)
    if form := save_or_merge(opened(posted(request)), save, opened):
        context = {"mandate": mandate, "line": line, "samples": samples, "form": form}
        return render(
            request, "verification/source_plan.html", context | {"may_work": may_work, "is_verifier": is_verifier}
        )
    # A sample of another size is wanted at once.
    is_redrawn = line_of(mandate, source_id).settled.sample_size != line.settled.sample_size
    return done(request, _("The plan is saved."), request.path if is_redrawn else mandate)


@require_POST
@for_the_team
def mark_tested(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    with refusal_shown(request):
        papers.mark_tested(person(request), mandate, request.POST.get("sources", "").split(), timezone.now())
        messages.success(request, _("The plan is saved."))
    return redirect(mandate)


@refusals_shown
def sample_file(request: HttpRequest, mandate_id: UUID, source_id: UUID, table: str) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id)
    for sample in samples_of(mandate, line_of(mandate, source_id)):
        if sample.table == table:
            return attachment(sample_as_csv(sample), f"sample-{table}", "csv")
    raise Http404


def line_of(mandate: Mandate, source_id: object) -> Line:
    if (line := plan_of(mandate).line(source_id)) is None:
        raise Http404
    return line
