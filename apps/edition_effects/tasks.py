"""Trials run in the worker, a few declarations at a time so that no receipt's PDF waits long behind them."""

from datetime import datetime
from typing import Any

from celery import shared_task
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from apps.background.queue import enqueue
from apps.background.schedule import periodic
from apps.edition_effects.models import Effect, Trial
from apps.edition_effects.trials import effect_on, effects_in, trial_of, untried_in
from apps.editions.models import State, StoredEdition

AT_ONCE = 10


@shared_task
@transaction.atomic
def run_trial(trial_id: int) -> None:
    free = _current().select_related("edition").select_for_update(of=["self"], no_key=True, skip_locked=True)
    if trial := free.filter(pk=trial_id).first():
        versions = list(untried_in(trial)[:AT_ONCE])
        Effect.objects.bulk_create([effect_on(version, trial) for version in versions], ignore_conflicts=True)
        if len(versions) == AT_ONCE:
            enqueue(run_trial, trial_id)


@periodic(60)
def sweep_trials() -> None:
    # A failure may have been the machine's, such as a file out of reach, so it is tried again.
    Effect.objects.filter(trial__in=_current(), failed=True).delete()
    for trial in _current().select_related("edition"):
        if untried_in(trial).exists():
            enqueue(run_trial, trial.pk)


def begin_trial(stored: StoredEdition, now: datetime) -> Trial:
    trial = trial_of(stored, now)
    if not trial.effects.exists() and untried_in(trial).exists():
        enqueue(run_trial, trial.pk)
    return trial


def try_proposal(stored: StoredEdition, now: datetime, **signal: Any) -> None:
    begin_trial(stored, now)


def objections(stored: StoredEdition, now: datetime) -> list[str]:
    trial = trial_of(stored, now)
    if effects_in(trial).filter(failed=True).exists():
        return [_("The calculation of a declaration fails under this edition, so it cannot be published.")]
    if untried_in(trial).exists():
        return [_("It can be approved once its effect on every declaration has been calculated.")]
    return []


def _current() -> QuerySet[Trial]:
    return Trial.objects.filter(sha256=F("edition__sha256"), edition__state__in=[State.DRAFT, State.PROPOSED])
