"""Trials run in the worker, a few declarations at a time so that no receipt's PDF waits long behind them."""

import time
from datetime import datetime

from celery import shared_task
from django.db import transaction
from django.db.models import F, QuerySet

from apps.ministry.editions.models import State, StoredEdition
from apps.ministry.review.editions.models import Effect, Trial
from apps.ministry.review.editions.trials import effect_on, trial_of, untried_in
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic

AT_ONCE = 10
MOST_FOR_A_PAGE = 30
SECONDS_FOR_A_PAGE = 1.5


# Under the names that a queue may hold from an earlier release.
@shared_task
@transaction.atomic
def run_trial(trial_id: int) -> None:
    if trial := _lock_if_free(trial_id):
        versions = list(untried_in(trial)[:AT_ONCE])
        Effect.objects.bulk_create([effect_on(version, trial) for version in versions])
        if len(versions) == AT_ONCE:
            enqueue(run_trial, trial_id)


@periodic(60)
def sweep_trials() -> None:
    # A failure may have been the machine's, such as a file out of reach, so it is tried again.
    Effect.objects.filter(trial__in=_current(), failed=True).delete()
    for trial in _current().select_related("edition"):
        if untried_in(trial).exists():
            enqueue(run_trial, trial.pk)


def begin_trial(stored: StoredEdition, now: datetime) -> None:
    trial = trial_of(stored, now)
    if not trial.effects.exists() and untried_in(trial).exists():
        enqueue(run_trial, trial.pk)


@transaction.atomic
def run_or_begin_trial(stored: StoredEdition, now: datetime) -> None:
    """The last few, such as those just filed, are calculated for the reader at once: the worker may be busy sealing."""
    trial = trial_of(stored, now)
    if untried_in(trial).count() > MOST_FOR_A_PAGE:
        begin_trial(stored, now)
    elif _lock_if_free(trial.pk):
        until = time.monotonic() + SECONDS_FOR_A_PAGE
        for version in untried_in(trial):
            effect_on(version, trial).save()
            if time.monotonic() > until:
                break


def _lock_if_free(trial_id: int) -> Trial | None:
    """Locks a trial that is still wanted, so that no declaration is calculated twice."""
    free = _current().select_related("edition").select_for_update(of=["self"], no_key=True, skip_locked=True)
    return free.filter(pk=trial_id).first()


def _current() -> QuerySet[Trial]:
    return Trial.objects.filter(sha256=F("edition__sha256"), edition__state__in=[State.DRAFT, State.PROPOSED])
