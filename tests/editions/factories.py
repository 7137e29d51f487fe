import json

from django.utils import timezone

from apps.ministry.review.editions.services.preparing import start_from_file
from apps.ministry.review.editions.services.publishing import approve_edition, propose_edition
from apps.ministry.review.editions.tasks import run_trial
from apps.ministry.review.editions.trials import trial_of
from apps.support.accounts.models import Role
from tests.accounts.factories import make_ministry_member

TITLE = {"en": "Test rules", "fr": "Règles d’essai"}


def figure(table, row, column, value, citation="Test order, 1"):
    return {"tables": {table: {"rows": {row: {"values": {column: value}, "citations": {column: citation}}}}}}


METHANE_25 = figure("A.1", "CH4", "gwp", "25")


def administrator(**details):
    return make_ministry_member(Role.ADMINISTRATOR, **details)


def start(user, **changes):
    document = {"extends": "qc-2021", "first_year": 2024, "title": TITLE} | changes
    return start_from_file(user, json.dumps(document).encode(), timezone.now())


def propose(user, **changes):
    stored = start(user, **changes)
    propose_edition(user, stored, stored.sha256, timezone.now())
    return stored


def approve(user, stored):
    run_trial(trial_of(stored, timezone.now()).pk)
    approve_edition(user, stored, stored.sha256, timezone.now())
    return stored


def publish(**changes):
    return approve(administrator(), propose(administrator(), **changes))
