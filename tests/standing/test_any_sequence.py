"""Seeded random sequences of every act, with every invariant checked after each."""

from random import Random

import pytest
from django.utils import translation

from apps.ministry.review.models import Publication
from apps.ministry.review.register import selectors
from tests.standing import acts, invariants
from tests.standing.helpers import work
from tests.standing.world import YEARS, World

UNDONE_SHARE = 0.3


def published():
    return {each.year: selectors.totals_of(each).total_co2e for each in Publication.objects.all()}


def outline(world):
    """Without what a voided filing or a withdrawn offer rightly leaves on record."""
    return published(), [
        (each.owed, each.figures, each.published, each.status, each.verification, each.next_step)
        for each in world.standings().values()
        if each.year >= YEARS[0]
    ]


def perform(world, act, year):
    before = published()
    translation.activate("en")
    try:
        act(world, year)
    except acts.DoesNotApplyError:
        return False
    print(act.__name__, year)
    work()
    assert act in acts.PUBLISHING or published() == before
    standings = world.standings()
    for invariant in invariants.ALL:
        invariant(world, standings)
    return True


def play(seed, length):
    """Gives the acts that were played."""
    random = Random(seed)
    world, played = World(random), []
    work()
    while len(played) < length:
        act, year = random.choices(list(acts.WEIGHTS), list(acts.WEIGHTS.values()))[0], random.choice(YEARS)
        # Signing a draft that was already there also uses it up, and a new determination has another quantity.
        own = world.years[year]
        undoes = act in acts.UNDONE_BY and not (own.drafted or own.determined) and random.random() < UNDONE_SHARE
        before = outline(world) if undoes else None
        if perform(world, act, year):
            played.append(act)
            if undoes:
                perform(world, acts.UNDONE_BY[act], year)
                assert outline(world) == before
    return set(played)


@pytest.mark.exhaustive
def test_a_short_sequence():
    assert play(1, 20) >= {acts.file, acts.void, acts.accept, acts.mandate, acts.report}


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(2, 5))
def test_a_long_sequence(seed):
    play(seed, 60)
