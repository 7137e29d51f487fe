import io
import json
import zipfile

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.common.errors import ConflictError, RefusedError
from apps.support.accounts.models import AuditEvent, Role
from apps.support.storage.files import read, store
from apps.transfer.imports.services import confirm
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import content_of, make_plant
from tests.exchange.helpers import put, send
from tests.facilities.factories import make_installation
from tests.protocols.helpers import reported

pytestmark = pytest.mark.django_db


@pytest.fixture
def plant():
    return make_plant()


def file_of(*sources, **rest):
    return json.dumps({"report_year": 2016, "sources": list(sources), **rest}).encode()


def zip_of(files, compression=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def press_confirm(client, upload):
    return client.post(f"/imports/{upload.pk}/confirm/", {"basis": upload.basis}, follow=True)


def stack(**reference):
    return {"method": "qc1.continuous_monitoring", "inputs": {"interval": "day", "readings": reference}}


def test_the_original_is_kept_and_the_change_is_logged(plant):
    declaration, first = plant.draft(1), file_of(reported(5))
    put(plant, declaration, first, "first.json")
    content = put(plant, declaration, file_of(reported(6)), "second.json")
    assert [document.name for document in content.file.documents] == ["first.json", "second.json"]
    assert [document.original_of for document in content.file.documents] == [["declaration"]] * 2
    assert read(declaration.draft.documents.get(name="first.json").file) == first
    assert AuditEvent.objects.filter(action="draft.uploaded", actor=plant.preparer).count() == 2


def test_identity_history_and_coverage_are_not_taken_from_a_file(plant):
    declaration = plant.draft(1)
    identity = content_of(declaration).file.identity
    past = [{"report_year": 2015, "total_co2e": 99000, "verification_co2e": 99000}]
    claimed = file_of(reported(5), history=past, covered_until=2020, identity={"establishment": {"id": "other"}})
    assert "another establishment" in send(plant, declaration, claimed)[1].remarks[0].en
    content = put(plant, declaration, claimed)
    assert (content.file.identity, content.file.history, content.file.covered_until) == (identity, [], None)
    assert not content.result.must_verify


def test_a_source_without_an_id_takes_that_of_its_name(plant):
    declaration, hall = plant.draft(1), make_installation(plant.establishment, name="Hall")
    [before] = content_of(declaration).file.sources
    [after] = put(plant, declaration, file_of(reported(5, name="Source 1", installation="Hall"))).file.sources
    assert (after.id, after.installation) == (before.id, str(hall.pk))


def test_a_hash_gives_no_file_that_the_draft_does_not_hold(plant):
    declaration, secret = plant.draft(1), store(b"start,co2\n2016-01-01,777\n").sha256
    document = {"name": "theirs.csv", "sha256": secret}
    preview = send(plant, declaration, file_of(stack(file="theirs.csv", sha256=secret), documents=[document]))[1]
    assert "neither in the draft nor in this upload" in preview.problems[0].message.en
    content = put(plant, declaration, file_of(reported(5, documents=[document]), documents=[document]))
    assert secret not in {document.sha256 for _, document in content.documents}


def test_a_zip_made_by_hand_names_its_tables_without_a_hash(plant):
    files = {"mine/declaration.json": file_of(stack(file="a.csv")), "mine/a.csv": "start,co2\n2016-01-01,7\n"}
    [source] = put(plant, plant.draft(1), zip_of(files), "mine.zip").file.sources
    assert [(item.name, item.sha256) for item in source.documents] == [("a.csv", source.inputs["readings"]["sha256"])]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"{", "not valid JSON"),
        (b"[" * 5000, "nested"),
        (b"PK\x03\x04 cut short", "damaged"),
        (zip_of({"declaration.json": file_of()}, zipfile.ZIP_BZIP2), "damaged"),
        (zip_of({"declaration.json": file_of() + b" " * 12_000_000}), "than its size accounts for"),
        (zip_of({"a.txt": "a"}), "one file named declaration.json"),
        (zip_of({"declaration.json": file_of(stack(file="a.csv", sha256="0" * 64)), "a.csv": "x"}), "SHA-256 differs"),
        (file_of(stack(file="../../etc/passwd")), "neither in the draft"),
        (file_of({"method": "other.reported", "inputs": {"file": "a.csv"}}), "“file” is not a known input"),
        (file_of(regime="other"), "another kind of declaration"),
        (file_of(report_year=2015), "is for 2015"),
        (file_of(capturd=[]), "not a known input"),
        (file_of({"method": "qc99.none"}), "not a method"),
        (file_of(reported(1, installation="Nowhere")), "not an installation"),
        (file_of(reported(1, measured_by="Nothing")), "not among the file’s sources"),
        (file_of(*[{"method": "x"}] * 1001), "at most 1,000 sources"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_changes_nothing(plant, content, words):
    declaration = plant.draft(1)
    before = content_of(declaration).sha256
    upload, preview = send(plant, declaration, content)
    assert words in preview.problems[0].message.en
    with pytest.raises(RefusedError):
        confirm(plant.preparer, upload, upload.basis, timezone.now())
    assert content_of(declaration).sha256 == before


def test_an_absurd_number_is_not_written_out(plant):
    content = put(plant, plant.draft(1), file_of(reported("X")).replace(b'"X"', b"1e999"))
    assert content.file.sources[0].inputs["emissions"][0]["tonnes"] == "1E+999"
    assert "too large" in content.result.findings[0].message.en


def test_a_stale_upload_changes_nothing_and_is_shown_again(plant, client):
    declaration = plant.draft(1)
    upload = send(plant, declaration, file_of(reported(5)))[0]
    plant.add(declaration, name="Added meanwhile")
    with pytest.raises(ConflictError):
        confirm(plant.preparer, upload, upload.basis, timezone.now())
    client.force_login(plant.preparer)
    page = press_confirm(client, upload)
    assert page.context["preview"].removed == ["Added meanwhile"]
    # The preview left in another tab has not shown that.
    press_confirm(client, upload)
    assert len(content_of(declaration).file.sources) == 2
    press_confirm(client, page.context["upload"])
    assert content_of(declaration).result.total_co2e == 5


def test_only_the_filers_editors_upload_and_only_the_sender_confirms(plant, client):
    declaration = plant.draft(1)
    upload, url = send(plant, declaration, file_of(reported(5)))[0], f"/declarations/{declaration.pk}/exchange/"
    for stranger in (make_plant().preparer, make_ministry_member()):
        client.force_login(stranger)
        assert {client.get(url + page).status_code for page in ("", "workbook/", "file/", f"{upload.pk}/")} == {404}
    client.force_login(make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR))
    assert client.get(url + "workbook/").status_code == 200
    assert client.post(url, {"file": SimpleUploadedFile("a.json", file_of())}).status_code == 403
    client.force_login(plant.signatory)
    assert press_confirm(client, upload).status_code == 403
    assert content_of(declaration).result.total_co2e == 1


def test_an_analyst_gets_inputs_factors_and_results(plant, client):
    declaration = plant.start()
    plant.add(declaration)
    url = f"/versions/{plant.sign(declaration).pk}/workbook/"
    client.force_login(make_plant().preparer)
    assert client.get(url).status_code == 404
    client.force_login(make_ministry_member(language="en"))
    book = openpyxl.load_workbook(io.BytesIO(client.get(url).content), data_only=True)
    sheets = {sheet.title: list(sheet.values) for sheet in book}
    assert 1_000_000 in [row[4] for row in sheets["Inputs"]]
    # Table 1-1's heat value for natural gas, and the warming potential of methane.
    assert {0.03832, 21} <= {row[3] for row in sheets["Factors"]}
    assert sheets["Results"][1][0] == "Boiler"
    assert all(isinstance(figure, float | int) for figure in sheets["Results"][1][4:])
