"""Freezing, signing, sealing, and what can go wrong on the way."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.utils import timezone

from apps.common.canonical import sha256
from apps.common.errors import ConflictError, RefusedError
from apps.declarations import draft_content, sealed_copies, tasks
from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration, Draft, FrozenDocument, SealedCopy, Submission, Version
from apps.declarations.pdf_checks import check_pdf
from apps.declarations.services import drafts, sources
from apps.declarations.services.submitting import sign_and_submit, void_submission
from apps.declarations.services.versions import freeze_draft
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.rendering import render_pdf
from apps.support.sealing.signing import seal
from apps.support.storage.files import read
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import GAS, content_of, make_plant
from tests.facilities.factories import make_installation


@pytest.fixture
def plant(db):
    return make_plant()


def submit(user, declaration, shown):
    return sign_and_submit(user, declaration, shown, timezone.now(), factors=["password"], language="fr")


def test_the_version_is_exactly_what_was_shown(plant):
    declaration = plant.start()
    plant.add(declaration)
    shown = content_of(declaration).sha256
    version = submit(plant.signatory, declaration, shown).version
    assert sha256(version.document.text.encode()) == shown
    assert version.main_figure == 1890  # 1,878.0632 + 0.03701712 × 21 + 0.03299352 × 310 = 1,889.07
    document = json.loads(version.document.text)
    assert document["identity"]["operator"]["neq"] == plant.establishment.operator.neq
    assert document["frozen"]["edition"]["tables"]["1-4"]["rows"]["natural_gas"]["values"]["co2"] == "49.01"
    assert not Draft.objects.exists()


@pytest.mark.parametrize("model", [Version, FrozenDocument, Submission])
def test_the_database_refuses_to_change_or_delete_a_version(plant, model):
    plant.file(100)
    table, key = model._meta.db_table, model._meta.pk.column
    for statement in (f"UPDATE {table} SET {key} = {key}", f"DELETE FROM {table}"):
        with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)


def test_the_database_refuses_a_document_under_another_hash(db):
    with pytest.raises(DatabaseError, match="named_by_its_hash"):
        FrozenDocument.objects.create(sha256="0" * 64, text="{}")


@pytest.mark.parametrize("changed", ["source", "establishment", "earlier year"])
def test_a_stale_signature_is_refused(plant, changed):
    declaration = plant.start()
    source = plant.add(declaration)
    shown = content_of(declaration).sha256
    if changed == "source":
        sources.save_source(plant.preparer, source, None, timezone.now(), inputs=GAS | {"quantity": "2"})
    elif changed == "establishment":
        plant.establishment.city = "Ailleurs"
        plant.establishment.save()
    else:
        plant.file(30000, year=2015)
    with pytest.raises(ConflictError):
        submit(plant.signatory, declaration, shown)
    assert not declaration.versions.exists()


def test_twenty_clicks_at_once_make_one_submission(transactional_db, monkeypatch):
    monkeypatch.setattr(tasks, "make_sealed_copy", lambda *arguments: None)
    plant = make_plant()
    declaration = plant.draft(100)
    shown = content_of(declaration).sha256

    def click(_):
        try:
            return submit(plant.signatory, Declaration.objects.get(), shown).receipt
        finally:
            connection.close()

    with ThreadPoolExecutor(20) as pool:
        assert len(set(pool.map(click, range(20)))) == 1
    assert Version.objects.count() == 1


def test_only_a_signatory_with_a_second_factor_signs(plant):
    declaration = plant.draft(100)
    plant.signatory.authenticator_set.all().delete()
    for user in (plant.preparer, plant.signatory, make_plant().signatory, make_ministry_member()):
        with pytest.raises(PermissionDenied):
            submit(user, declaration, content_of(declaration).sha256)


def test_a_breach_is_filed_only_with_its_justification(plant):
    declaration = plant.start()
    source = plant.add(declaration, inputs={"fuel": "diesel", "quantity": "20000"})
    with pytest.raises(RefusedError, match="justification"):
        plant.sign(declaration)
    drafts.justify(
        plant.preparer, declaration, {(str(source.identity), "method_not_allowed"): "No analysis."}, timezone.now()
    )
    assert content_of_version(plant.sign(declaration)).result.findings[0].justification == "No analysis."


def test_errors_an_incomplete_description_and_an_unplaced_source_each_block(db):
    plant = make_plant(phone="")
    for _ in range(2):
        make_installation(plant.establishment)
    with pytest.raises(RefusedError, match=r"Téléphone.*installation de\W+Source 1.*1 erreur"):
        plant.sign(plant.draft(-1))


@pytest.mark.parametrize(("utc", "late"), [((2, 3, 59, 59), False), ((2, 4, 0, 0), True)])
def test_23_59_on_1_june_in_montreal_is_on_time(plant, utc, late):
    with timezone.override("UTC"):
        assert plant.file(100, now=datetime(2017, 6, *utc, tzinfo=UTC)).submission.is_late is late


def test_a_version_frozen_for_a_verifier_is_the_one_submitted_if_unchanged(plant):
    declaration = plant.draft(100)
    frozen = freeze_draft(plant.preparer, declaration, timezone.now())
    assert declaration.in_force is None
    assert plant.sign(declaration) == frozen


def test_the_worker_recomputes_seals_once_and_mails(plant, committed, mailoutbox, tmp_path, capsys):
    analyst = make_ministry_member(language="en")
    with committed():
        version = plant.file("12345.6")
    with committed():
        tasks.seal_submission(str(version.pk))
    pdf = read(SealedCopy.objects.get(differences=[]).pdf)
    assert embedded_files(pdf) == {"declaration.json": version.document.text.encode()}
    assert [mail.subject.split()[0] for mail in mailoutbox if mail.to == [plant.signatory.email]] == [
        "Déclaration",
        "PDF",
    ]
    assert ["12,346 t CO₂e" in mail.body for mail in mailoutbox if mail.to == [analyst.email]] == [True]

    (tmp_path / "a.pdf").write_bytes(pdf)
    call_command("verify_pdf", tmp_path / "a.pdf", language="en")
    assert "intact and trusted" in capsys.readouterr().out
    (tmp_path / "a.pdf").write_bytes(pdf + b"\n")
    with pytest.raises(SystemExit, match="1"):
        call_command("verify_pdf", tmp_path / "a.pdf", "--json")
    answer = json.loads(capsys.readouterr().out)
    assert (answer["seal"]["intact"], answer["recomputation"]["recomputes"]) == (False, True)


def test_an_intact_seal_over_figures_that_do_not_recompute(plant):
    document = json.loads(plant.file(100).document.text)
    document["sources"][0]["inputs"]["emissions"][0]["tonnes"] = "90"
    text = json.dumps(document).encode()
    check = check_pdf(seal(render_pdf("sealing/base.html", {}, language="fr", attachments={"declaration.json": text})))
    assert (check.seal.trusted, check.recomputes) == (True, False)
    assert (check.differences[0].signed, check.differences[0].recomputed) == (100, 90)


def test_a_difference_on_recomputing_is_flagged_and_the_signed_figure_stands(plant, committed):
    declaration = plant.draft(100)
    content_of(declaration)
    source = declaration.draft.sources.get()
    source.result = source.result.replace('"CO2":"100"', '"CO2":"99"')
    source.save()
    # As in another process, which has only the stored result.
    draft_content._remembered.cache_clear()
    with committed():
        version = plant.sign(declaration)
    assert version.main_figure == 99
    assert [(d.signed, d.recomputed) for d in SealedCopy.objects.get().recomputed_otherwise[:1]] == [(99, 100)]


def test_a_failed_pdf_step_loses_nothing_and_the_sweep_takes_it_up(plant, committed, monkeypatch, mailoutbox):
    received_at = timezone.now() - timedelta(minutes=1)
    with monkeypatch.context() as patch, committed():
        patch.setattr(sealed_copies, "seal_and_store", lambda pdf: 1 / 0)
        version = plant.file(100, now=received_at)
    assert (SealedCopy.objects.count(), version.submission.receipt in mailoutbox[0].subject) == (0, True)
    with committed():
        tasks.sweep_submissions()
    assert SealedCopy.objects.get().submission.received_at == received_at


def test_voiding_puts_the_earlier_version_back_in_force_and_keeps_the_record(plant):
    first = plant.file(100)
    declaration, analyst = first.declaration, make_ministry_member()
    second = plant.sign(plant.correct(declaration, 200))
    with pytest.raises(PermissionDenied):
        void_submission(plant.signatory, second, "Mine", timezone.now())
    void_submission(analyst, second, "Wrong site", timezone.now())
    assert Declaration.objects.get().in_force == first
    void_submission(analyst, Version.objects.get(pk=first.pk), "Wrong site", timezone.now())
    assert (Declaration.objects.get().status, Submission.objects.count()) == ("draft", 2)
