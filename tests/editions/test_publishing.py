import json
import os
import subprocess
import sys

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.common.text import TextError
from apps.declarations.regimes import regime_of
from apps.declarations.services import drafts
from apps.ministry.editions.governing import electable_editions, governing_edition, is_confirmed
from apps.ministry.editions.models import StoredEdition
from apps.ministry.reference.editions import all_editions
from apps.ministry.review.editions import tasks, trials
from apps.ministry.review.editions.models import Effect
from apps.ministry.review.editions.services import confirming, preparing, publishing
from apps.protocols.editions.files import edition_file
from apps.protocols.editions.warming_potentials import with_preset
from apps.support.accounts.models import AuditEvent, Organization, Role
from apps.support.storage.files import read
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import content_of, make_plant
from tests.editions.factories import METHANE_25, administrator, approve, propose, publish, start
from tests.protocols.helpers import reported

pytestmark = pytest.mark.django_db
GHG = "greenhouse_gases"


def methane_draft(plant, year, tonnes=100):
    declaration = plant.start(year)
    plant.add(declaration, "other.reported", reported(tonnes, "CH4")["inputs"])
    return declaration


def last_year():
    return timezone.localdate().year - 1


def ar5(edition, base):
    return with_preset(edition, base, "AR5", "Test order")


def test_the_last_edition_published_governs_its_years_in_one_query(django_assert_num_queries):
    propose(administrator(), first_year=2021)
    first, second = publish(first_year=2023), publish(first_year=2024, last_year=2024)
    expected = ["qc-2021", first.id, second.id, first.id]
    assert [governing_edition(GHG, year).id for year in (2022, 2023, 2024, 2025)] == expected
    with django_assert_num_queries(1):
        governing_edition(GHG, 2024)
    assert [edition.id for edition in all_editions()][-2:] == [first.id, second.id]
    with pytest.raises(TextError, match="before 2011"):
        governing_edition(GHG, 2010)


def test_an_election_stands_but_a_replaced_edition_cannot_be_elected():
    year, later = publish(extends="qc-2013", first_year=2015, last_year=2015), publish(electable_years=[2015])
    assert [edition.id for edition in electable_editions(GHG, 2015)] == ["qc-2016", later.id]
    chosen = [governing_edition(GHG, 2015, elected).id for elected in (None, "qc-2013", year.id, "qc-2016", later.id)]
    assert chosen == [year.id, year.id, year.id, "qc-2016", later.id]
    with pytest.raises(TextError, match="cannot be elected"):
        governing_edition(GHG, 2016, later.id)


def test_only_the_administrators_of_the_reviewing_department_keep_a_regime(monkeypatch):
    federal = make_member(Organization.objects.create(kind="federal", name="Federal"), Role.ADMINISTRATOR)
    operator = make_member(make_plant().establishment.operator.organization, Role.ADMINISTRATOR)
    stored = propose(administrator())
    for user in (make_ministry_member(), federal, operator):
        with pytest.raises(PermissionDenied):
            start(user)
        with pytest.raises(PermissionDenied):
            approve(user, stored)
        with pytest.raises(PermissionDenied):
            confirming.confirm_year(user, governing_edition(GHG, 2024), 2024, timezone.now())
    monkeypatch.setattr(regime_of(GHG), "reviewers", Organization.Kind.FEDERAL)
    assert start(federal).regime == GHG
    with pytest.raises(PermissionDenied):
        start(administrator())


def test_a_second_person_approves_exactly_what_was_proposed(committed, mailoutbox):
    first, second, now = administrator(), administrator(language="en"), timezone.now()
    with committed():
        stored = propose(first)
    shown = stored.sha256
    assert [(mail.to, mail.subject[:18]) for mail in mailoutbox] == [([second.email], "Edition to approve")]
    with pytest.raises(RefusedError):
        approve(first, stored)
    with pytest.raises(RefusedError):
        preparing.change_edition(first, stored, ar5)
    with committed():
        publishing.send_back(second, stored, "Use AR5 <b>")
    assert (mailoutbox[-1].to, "Use AR5 <b>" in mailoutbox[-1].body) == ([first.email], True)
    preparing.change_edition(first, stored, ar5)
    with pytest.raises(RefusedError):
        publishing.propose_edition(first, stored, shown, now)
    publishing.propose_edition(first, stored, stored.sha256, now)
    with pytest.raises(RefusedError):
        publishing.approve_edition(second, stored, shown, now)
    assert governing_edition(GHG, 2024).id == "qc-2024"
    approve(second, stored)
    assert governing_edition(GHG, 2024).factor("A.1", "CH4", "gwp") == 28
    actions = AuditEvent.objects.filter(target_id=stored.id).order_by("id").values_list("action", flat=True)
    assert [action[8:] for action in actions] == [
        "started",
        "proposed",
        "sent_back",
        "changed",
        "proposed",
        "published",
    ]


def test_a_proposal_does_not_silently_undo_one_published_since():
    overlapping, apart = propose(administrator()), propose(administrator(), first_year=2022, last_year=2023)
    newer = publish(**METHANE_25)
    with pytest.raises(RefusedError, match=newer.id):
        approve(administrator(), overlapping)
    assert approve(administrator(), apart).state == "published"


def test_the_database_guards_what_is_proposed_or_published():
    published, proposed = publish(), propose(user := administrator())
    rows = StoredEdition.objects.filter
    for attempt in (
        lambda: rows(pk=published.pk).update(last_year=2030),
        lambda: rows(pk=published.pk).update(state="draft"),
        lambda: rows(pk=proposed.pk).update(text="{}"),
        lambda: rows(pk=proposed.pk).update(state="published", approved_by=user, rank=9),
        lambda: rows(pk=published.pk)._raw_delete("default"),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            attempt()


def test_an_id_is_never_reused_even_by_a_file_that_bears_it():
    user = administrator()
    discarded, published = start(user), publish()
    preparing.discard_edition(user, discarded)
    again = preparing.start_from_file(user, edition_file(published.edition).encode(), timezone.now())
    assert (len({discarded.id, published.id, again.id}), again.base, again.edition.id) == (3, published.id, again.id)
    with pytest.raises(RefusedError):
        publishing.propose_edition(user, again, again.sha256, timezone.now())


def test_first_drafts_move_with_a_notice_and_signed_versions_and_corrections_do_not(committed, mailoutbox):
    plant, other = make_plant(), make_plant()
    moved, earlier, corrected = methane_draft(plant, 2024), methane_draft(plant, 2023), methane_draft(other, 2024)
    version = other.sign(corrected)
    drafts.start_correction(other.preparer, corrected, timezone.now())
    assert content_of(moved).result.total_co2e == 2100
    with committed():
        stored = publish(**METHANE_25)
    assert [content_of(item).result.total_co2e for item in (moved, earlier, corrected)] == [2500, 2100, 2100]
    assert (version.edition, moved.draft.known_edition, content_of(moved).edition.id) == (
        "qc-2024",
        "qc-2024",
        stored.id,
    )
    told = [mail.to[0] for mail in mailoutbox if "Nouvelles règles" in mail.subject]
    assert sorted(told) == sorted([plant.preparer.email, plant.signatory.email])
    assert moved.events.filter(action="draft.edition_changed").count() == 1


def test_a_pdf_made_under_a_published_edition_verifies_with_no_database(committed, tmp_path):
    publish(**METHANE_25)
    plant = make_plant()
    with committed():
        version = plant.sign(methane_draft(plant, 2024))
    version.refresh_from_db()
    (tmp_path / "a.pdf").write_bytes(read(version.submission.sealed.pdf))
    nowhere = {"DATABASE_URL": f"postgres:///none?host={tmp_path}"}
    command = [sys.executable, "manage.py", "verify_pdf", tmp_path / "a.pdf", "--json"]
    done = subprocess.run(command, env=os.environ | nowhere, capture_output=True, text=True)
    answer = json.loads(done.stdout)
    assert (answer["seal"]["intact"], answer["recomputation"]["recomputes"]) == (True, True)
    assert answer["recomputation"]["figures"][0]["value"] == "2500"


def test_a_new_edition_leaves_its_years_unconfirmed():
    user, shipped, now = administrator(), governing_edition(GHG, 2024), timezone.now()
    for year in (2024, 2025, 2025):
        confirming.confirm_year(user, shipped, year, now)
    assert [is_confirmed(shipped, year) for year in (2023, 2024, 2025)] == [False, True, True]
    new = publish(first_year=2025).edition
    assert [is_confirmed(*pair) for pair in ((shipped, 2024), (shipped, 2025), (new, 2025))] == [True, False, False]
    for edition, year in ((shipped, 2025), (new, 2024), (new, now.year + 1), (propose(user).edition, 2025)):
        with pytest.raises(RefusedError):
            confirming.confirm_year(user, edition, year, now)
    confirming.withdraw_confirmation(user, shipped, 2024, "An order was missed", now)
    assert not is_confirmed(shipped, 2024)


def test_the_trial_shows_each_of_last_year_s_declarations_and_the_sweep_finishes_it(committed, monkeypatch):
    monkeypatch.setattr(tasks, "AT_ONCE", 2)
    both, late, untouched, unsigned = (make_plant() for _ in range(4))
    both.sign(methane_draft(both, last_year() - 1))
    versions = [both.sign(methane_draft(both, last_year(), 1000)), late.sign(methane_draft(late, last_year() - 1))]
    versions.append(untouched.file(500, year=last_year()))
    methane_draft(unsigned, last_year())
    stored = propose(administrator(), first_year=last_year() + 2, **METHANE_25)
    with pytest.raises(RefusedError):
        publishing.approve_edition(administrator(), stored, stored.sha256, timezone.now())
    with committed():
        tasks.sweep_trials()
    effects = {effect.version: effect for effect in Effect.objects.all()}
    assert {version: effect.changes for version, effect in effects.items()} == dict(
        zip(versions, (True, True, False), strict=True)
    )
    found = {item.figure.en: (item.signed, item.recomputed) for item in effects[versions[0]].differences}
    assert found["Total emissions (t CO₂e)"] == (21000, 25000)
    assert [answer.en for answer in found["Must be verified"]] == ["No", "Yes"]
    assert publishing.obstacles(administrator(), stored, timezone.now()) == []


def test_an_edition_under_which_a_calculation_fails_is_not_published(monkeypatch, committed):
    make_plant().file(500, year=last_year())
    stored = propose(administrator())
    with monkeypatch.context() as broken:
        broken.setattr(trials, "calculate", lambda *args, **options: 1 / 0)
        with pytest.raises(RefusedError, match="échoue"):
            approve(administrator(), stored)
    with committed():
        tasks.sweep_trials()
    assert approve(administrator(), stored).state == "published"
