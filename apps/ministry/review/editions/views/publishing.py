"""Reviewing, proposing and approving an edition, and confirming it for a year."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.declarations.access import regimes_reviewed_by
from apps.ministry.editions.governing import base_of, governing_editions, is_confirmed
from apps.ministry.editions.models import State, StoredEdition
from apps.ministry.review.editions.readiness import methods_changed, refusal_words, unfinished_methods
from apps.ministry.review.editions.services import confirming, publishing
from apps.ministry.review.editions.tasks import run_or_begin_trial
from apps.ministry.review.editions.trials import effects_in, trial_of, untried_in
from apps.ministry.review.editions.views.lookups import stored_subject, subject_of
from apps.protocols.editions.checks import LAST_YEAR
from apps.protocols.editions.differences import differences
from apps.protocols.engine.edition import Edition
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.accounts.models import User
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import confirm_page
from apps.support.ui.paging import page_of
from apps.verification.outdated import mandates_outdated_by


def review(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject, stored = stored_subject(request, edition_id)
    user, now = person(request), timezone.now()
    if stored.is_open:
        run_or_begin_trial(stored, now)
    base, proposed = base_of(stored), stored.state == State.PROPOSED
    others = [edition for edition in _replaced_by(stored) if edition.id != base.id]
    unfinished = unfinished_methods(subject.edition, base) if subject.is_draft else []
    obstacles = [refusal_words(unfinished)] if unfinished else []
    context = {
        "methods": methods_changed(subject.edition, base, unfinished),
        "outdated": len(mandates_outdated_by(subject.edition)) if stored.is_open else 0,
        "subject": subject,
        "stored": stored,
        "comparisons": [(other, other is base, differences(other, subject.edition)) for other in [base, *others]],
        "is_proposed": proposed,
        "obstacles": publishing.obstacles(user, stored, now) if proposed else obstacles,
    }
    return render(request, "editions/review.html", context | (_effects(request, stored, now) if stored.is_open else {}))


def _effects(request: HttpRequest, stored: StoredEdition, now: datetime) -> dict[str, Any]:
    trial = trial_of(stored, now)
    found = effects_in(trial).select_related("version__declaration__establishment")
    in_order = found.order_by("-failed", "-changes", "version__declaration__establishment__name", "pk")
    return {
        "trial": trial,
        "may_open": stored.regime in regimes_reviewed_by(request.user),
        "page": page_of(request, in_order),
        "changed": found.filter(changes=True).count(),
        "untried": untried_in(trial).count(),
    }


@require_POST
def propose(request: HttpRequest, edition_id: str) -> HttpResponse:
    success = _("The edition is proposed. Another administrator must now approve it.")
    return _act_on_what_was_read(request, edition_id, publishing.propose_edition, success)


@require_POST
def approve(request: HttpRequest, edition_id: str) -> HttpResponse:
    success = _("The edition is published. Confirm it for each year whose amendments it all holds.")
    return _act_on_what_was_read(request, edition_id, publishing.approve_edition, success)


def send_back(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject, stored = stored_subject(request, edition_id)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with refusal_shown(form):
            publishing.send_back(person(request), stored, form.cleaned_data["reason"])
            return done(request, _("The edition is sent back, and can be changed again."), subject.url())
    return confirm_page(
        request,
        form=form,
        title=_("Send the edition back"),
        caption=subject.edition.title,
        intro=_("It can then be changed, and must be proposed again."),
        submit=_("Send it back"),
        cancel_url=subject.url("review"),
        crumbs=subject.crumbs,
    )


def confirm(request: HttpRequest, edition_id: str, year: int) -> HttpResponse:
    subject = subject_of(request, edition_id)
    if request.method == "POST":
        with refusal_shown(request):
            confirming.confirm_year(person(request), subject.edition, year, timezone.now())
            return done(request, _("The edition is confirmed for %(year)s.") % {"year": year}, subject.url())
        return redirect(subject.url())
    return confirm_page(
        request,
        title=_("Confirm this edition for %(year)s?") % {"year": year},
        caption=subject.edition.title,
        intro=_(
            "You state that it holds every amendment in force for that year. Pages and new PDFs then stop saying "
            "that later amendments may apply."
        ),
        cancel_url=subject.url(),
        crumbs=subject.crumbs,
    )


def withdraw(request: HttpRequest, edition_id: str, year: int) -> HttpResponse:
    subject, form = subject_of(request, edition_id), ReasonForm(posted(request))
    if not is_confirmed(subject.edition, year):
        raise Http404
    if form.is_valid():
        reason = form.cleaned_data["reason"]
        confirming.withdraw_confirmation(person(request), subject.edition, year, reason, timezone.now())
        return done(request, _("The confirmation for %(year)s is withdrawn.") % {"year": year}, subject.url())
    return confirm_page(
        request,
        form=form,
        title=_("Withdraw the confirmation for %(year)s?") % {"year": year},
        caption=subject.edition.title,
        intro=_("Until a year is confirmed, its pages and PDFs say that later amendments may apply."),
        submit=_("Withdraw the confirmation"),
        cancel_url=subject.url(),
        crumbs=subject.crumbs,
    )


def _act_on_what_was_read(
    request: HttpRequest, edition_id: str, act: Callable[[User, StoredEdition, str, datetime], None], success: str
) -> HttpResponse:
    subject, stored = stored_subject(request, edition_id)
    with refusal_shown(request):
        act(person(request), stored, request.POST.get("sha256", ""), timezone.now())
        return done(request, success, subject.url())
    return redirect(subject.url("review"))


def _replaced_by(stored: StoredEdition) -> list[Edition]:
    years = range(stored.first_year, (stored.last_year or LAST_YEAR) + 1) if stored.is_open else []
    return list({edition.id: edition for edition in governing_editions(stored.regime, years).values()}.values())
