"""A deployment over the years: keys that expire and are replaced, and time stamps that are renewed."""

import io
import json
from datetime import timedelta

import pytest
from cryptography import x509
from django.core import checks
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from apps.declarations import sealed_copies
from apps.declarations.models import SealedCopy
from apps.declarations.tasks import sweep_submissions
from apps.support.accounts.models import Role
from apps.support.background.models import OutgoingMail
from apps.support.seal_upkeep import tasks
from apps.support.sealing import container, signing, trust
from apps.support.sealing.certificates import fingerprint_of
from apps.support.sealing.checking import SealCheck
from apps.support.sealing.errors import SealingError
from apps.support.sealing.metrics import seal_metrics
from apps.support.sealing.models import SealCertificate, SealedFile
from apps.support.sealing.record import latest_copy
from apps.support.sealing.signing import seal
from apps.support.storage.files import read, store
from config.start import reasons_to_refuse
from tests.accounts.factories import add_second_factor, make_ministry_member
from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.sealing.validator import holds_at_its_document_stamp, verdict

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]


@pytest.fixture(autouse=True)
def rendered(render, monkeypatch):
    """A one-page layout spares the time of the real one, around the same attachments."""
    calls = []

    def render_briefly(template, context, *, language, attachments):
        calls.append(template)
        return render(attachments)

    monkeypatch.setattr(sealed_copies, "render_pdf", render_briefly)
    return calls


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def file(plant):
    def file_and_seal():
        version = plant.file("12000")
        sealed_copies.make_sealed_copy(version.pk, timezone.now())
        return SealedCopy.objects.get(pk=version.pk)

    return file_and_seal


@pytest.fixture
def administrator():
    return add_second_factor(make_ministry_member(Role.ADMINISTRATOR, language="en"))


def run(*arguments):
    call_command(*arguments, stdout=(output := io.StringIO()))
    return output.getvalue()


def faults():
    return [message.id for message in checks.run_checks(include_deployment_checks=True, tags=["seal"])]


def mailed(user):
    tasks.warn_administrators()
    return list(
        OutgoingMail.objects.filter(to=user.email, key__startswith="seal:")
        .order_by("pk")
        .values_list("body", flat=True)
    )


def as_sealed_by_an_earlier_release():
    SealedFile.objects.all().delete()
    SealCertificate.objects.all().delete()


def is_trusted(pdf):
    return trust.check_with_record(pdf).trusted


def test_old_pdfs_stay_trusted_with_no_step_taken(authorities, file, settings, tmp_path):
    pdf = read(file().pdf)
    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=730)
    assert (is_trusted(pdf), faults()) == (True, [])
    (tmp_path / "a.pdf").write_bytes(pdf)
    assert json.loads(run("verify_pdf", tmp_path / "a.pdf", "--json"))["seal"]["long_term"]
    assert "Faults: 0" in run("audit")
    tasks.record_seals()
    settings.SECRET_KEY = "another " * 8
    assert (is_trusted(pdf), faults()) == (True, [])
    assert set(x509.load_pem_x509_certificates(run("seals", "export").encode())) == set(authorities.issued)


@pytest.mark.parametrize("slip", ["both secrets change at once", "the key changes with the upgrade"])
def test_an_untrusted_pdf_fails_the_check_which_says_how_to_mend_it(authorities, file, settings, slip):
    pdf, fingerprint = read(file().pdf), fingerprint_of(authorities.issued[0])
    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=730)
    if "secrets" in slip:
        settings.SECRET_KEY = "another " * 8
    else:
        as_sealed_by_an_earlier_release()
    for _before_and_after_the_sweep in range(2):
        [message] = checks.run_checks(include_deployment_checks=True, tags=["seal"])
        assert (message.level, f"seals trust {fingerprint}" in message.hint) == (checks.ERROR, True)
        assert not is_trusted(pdf)
        tasks.record_seals()
    assert "NOT TRUSTED. Files: 1" in run("seals", "list")
    assert not any("seal" in reason for reason in reasons_to_refuse())
    run("seals", "trust", fingerprint.upper())
    assert (is_trusted(pdf), faults()) == (True, [])


def test_a_certificate_from_the_folder_is_remembered_once_the_folder_is_gone(authorities, file, settings):
    pdf = read(file().pdf)
    as_sealed_by_an_earlier_release()
    old = settings.SEAL_KEY_FILE.rename(settings.SEAL_TRUSTED_DIR / "old.pem")
    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=730)
    assert faults() == []
    tasks.record_seals()
    old.write_text("damaged")
    assert (is_trusted(pdf), faults()) == (True, ["sealing.E004"])


def test_a_row_written_straight_into_the_database_is_not_trusted(authorities, file, settings, pdf):
    file()
    ours, settings.SEAL_KEY_FILE = settings.SEAL_KEY_FILE, authorities.new_sealing_key(days=730)
    forged, settings.SEAL_KEY_FILE = seal(pdf), ours
    copied = SealCertificate.objects.get().endorsements
    SealCertificate.objects.filter(pk=trust.row_of(authorities.issued[1]).pk).update(endorsements=copied)
    tasks.record_seals()
    assert not is_trusted(forged)


def test_a_withdrawn_key_counts_only_for_the_files_on_record(authorities, file, settings, pdf):
    on_record, forged, fingerprint = read(file().pdf), seal(pdf), fingerprint_of(authorities.issued[0])
    with pytest.raises(CommandError, match="Replace the key first"):
        run("seals", "withdraw", fingerprint)
    stolen, settings.SEAL_KEY_FILE = settings.SEAL_KEY_FILE, authorities.new_sealing_key(days=730)
    assert is_trusted(forged)
    run("seals", "withdraw", fingerprint)
    assert (is_trusted(on_record), is_trusted(forged), faults()) == (True, False, [])
    assert run("seals", "export").count("BEGIN") == 1
    settings.SEAL_KEY_FILE = stolen
    assert faults() == ["seal_upkeep.E004"]
    with pytest.raises(SealingError, match="withdrawn"):
        sealed_copies.ensure_ready()


def test_an_expired_key_stops_sealing_and_not_receiving(
    authorities, plant, settings, committed, rendered, administrator, time_machine
):
    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=-1)
    assert faults() == ["sealing.E003"]
    assert not any("seal" in reason.lower() for reason in reasons_to_refuse())
    with committed():
        version = plant.file("12000")
    assert version.submission.receipt
    assert (SealedCopy.objects.count(), rendered) == (0, [])
    [mail] = mailed(administrator)
    assert "Filings are still received" in mail

    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=730)
    time_machine.move_to(timezone.now() + timedelta(minutes=5))
    with committed():
        sweep_submissions()
    assert is_trusted(read(SealedCopy.objects.get().pdf))


def test_administrators_are_warned_from_90_days_before(authorities, administrator, plant, client, time_machine):
    end = authorities.issued[0].not_valid_after_utc
    counts = []
    for days in (91, 89, 60, 29, 6, 5, 0.5):
        time_machine.move_to(end - timedelta(days=days), tick=False)
        assert faults() == ([] if days == 91 else ["sealing.W001"])
        assert next(seal_metrics(timezone.now())).samples[0].value == days * 86_400
        counts.append(len(mailed(administrator)))
    assert counts == [0, 1, 1, 2, 3, 3, 4]
    for user, is_told in ((administrator, True), (plant.preparer, False)):
        client.force_login(user)
        assert ("notices" in client.get("/").context) is is_told


def test_a_short_certificate_with_no_authority_is_a_warning(authorities, settings):
    settings.SEAL_TIMESTAMP_URL = ""
    assert faults() == ["sealing.W002"]
    assert "WITHOUT long-term" in run("seals", "try")


def test_a_failing_authority_costs_one_rendering_and_its_reason_is_mailed(
    authorities, plant, rendered, administrator, time_machine
):
    authorities.digests = "sha512"
    version = plant.file("12000")
    for _attempt in range(3):
        with pytest.raises(SealingError):
            sealed_copies.make_sealed_copy(version.pk, timezone.now())
    assert (len(rendered), mailed(administrator)) == (1, [])
    # The clock stands still, since the reason is mailed anew after midnight.
    time_machine.move_to(timezone.now() + timedelta(minutes=11), tick=False)
    mailed(administrator)
    [mail] = mailed(administrator)
    assert "digest algorithm is not supported" in mail
    authorities.digests = "sha256"
    sealed_copies.make_sealed_copy(version.pk, timezone.now())
    assert SealedCopy.objects.exists()


def test_a_stamp_is_renewed_before_the_authority_s_certificate_ends(
    authorities, file, plant, settings, client, administrator
):
    authorities.new_stamper(days=60)
    copy = file()
    original = read(copy.pdf)
    assert verdict(original, authorities, years=7, online=True) != "OK"
    tasks.renew_seals()
    assert (latest_copy(copy.pdf), faults()) == (copy.pdf, ["seal_upkeep.W001"])
    assert "validate 1 sealed PDF" in mailed(administrator)[0]

    authorities.new_stamper(days=3650)
    settings.SEAL_KEY_FILE = authorities.new_sealing_key(days=730)
    for _run in range(2):
        tasks.renew_seals()
    assert (SealedFile.objects.count(), faults()) == (2, [])
    renewed = caller(plant.preparer)("GET", f"/versions/{copy.pk}/pdf").getvalue()
    assert renewed.startswith(original)
    assert verdict(renewed, authorities, years=7, online=True) == "OK"
    assert "Faults: 0" in run("audit")
    for held in (original, renewed):
        page = client.post(reverse("review:check_seal"), {"pdf": SimpleUploadedFile("a.pdf", held)})
        assert page.context["verdict"].state == "in_force"
    assert not trust.check_with_record(renewed + b"\n").intact
    client.force_login(plant.preparer)
    assert client.get(reverse("declarations:pdf", args=[copy.pk])).getvalue() == renewed

    SealedFile.objects.filter(is_latest=True).update(file=store(seal(original[: original.index(b"%%EOF") + 6])))
    with pytest.raises(CommandError, match="Faults: 1"):
        run("audit")


def test_a_seal_made_with_no_authority_gets_long_term_validation_later(authorities, file, settings, caplog):
    url, settings.SEAL_TIMESTAMP_URL = settings.SEAL_TIMESTAMP_URL, ""
    copy = file()
    as_sealed_by_an_earlier_release()
    settings.SEAL_TIMESTAMP_URL = url
    authorities.answers = dict.fromkeys(["/ocsp", "/issuer.crl"], (503, "text/plain", b""))
    with pytest.raises(CommandError, match="Not renewed"):
        run("seals", "renew")
    assert "issuer.crl" in caplog.text
    authorities.answers = {}
    assert run("seals", "renew") == "Renewed: 1.\n"
    renewed = read(latest_copy(copy.pdf))
    assert holds_at_its_document_stamp(renewed, authorities, years=7)
    assert trust.check_with_record(renewed).sealed_at == trust.check_with_record(read(copy.pdf)).sealed_at


def test_a_seal_with_only_its_own_time_stamp_is_brought_up_to_long_term(authorities, file, monkeypatch):
    async def as_release_1_0_0_did(pdf, *rest):
        return pdf

    with monkeypatch.context() as earlier:
        earlier.setattr(signing, "_add_document_stamp", as_release_1_0_0_did)
        earlier.setattr(container, "LONG_TERM", None)
        earlier.setattr(signing, "check_against", lambda *given: SealCheck(trusted=True))
        copy = file()
    as_sealed_by_an_earlier_release()
    assert verdict(read(copy.pdf), authorities, years=3, online=True) != "OK"
    tasks.record_seals()
    tasks.renew_seals()
    assert verdict(read(latest_copy(copy.pdf)), authorities, years=7) == "OK"
