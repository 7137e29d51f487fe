import pytest

from apps.common.canonical import sha256
from apps.declarations.models import Declaration
from apps.support.accounts.models import AuditEvent
from apps.support.storage.files import store
from tests.accounts.factories import make_ministry_member
from tests.api.helpers import caller, refusal
from tests.declarations.factories import NOTICE, content_of, make_plant
from tests.exchange.helpers import add_stack, opened
from tests.facilities.factories import make_installation
from tests.protocols.helpers import reported


@pytest.fixture
def declaration(plant):
    return plant.draft(100)


@pytest.fixture
def draft(declaration):
    return f"/declarations/{declaration.pk}/draft"


@pytest.fixture
def source(api, draft):
    return f"{draft}/sources/{api('GET', f'{draft}/sources').json()['items'][0]['id']}"


def test_a_program_prepares_what_a_person_signs(plant, api, committed):
    make_installation(plant.establishment, name="Hall")
    [establishment] = api("GET", "/establishments").json()["items"]
    [hall] = api("GET", f"/establishments/{establishment['id']}").json()["installations"]
    wanted = {"establishment_id": establishment["id"], "report_year": 2016}
    started = api("POST", "/declarations", wanted)
    assert (started.status_code, refusal(api("POST", "/declarations", wanted))) == (201, (409, "refused"))
    path = f"/declarations/{started.json()['id']}"
    added = api("POST", f"{path}/draft/sources", reported("120.5", name="Kiln", installation=hall["id"])).json()
    assert (added["result"]["gases"], added["installation"]) == ({"CO2": "120.5"}, hall["id"])
    assert api("GET", f"{path}/draft").json()["figures"][0]["value"] == "121"
    assert api("POST", "/calculate", api("GET", f"{path}/draft/file").json()).json()["total_co2e"] == 121
    assert AuditEvent.objects.filter(action="source.added", actor=plant.preparer).exists()

    with committed():
        plant.sign(Declaration.objects.get())
    [version] = api("GET", f"{path}/versions").json()["items"]
    assert (version["main_figure"], version["in_force"], version["submission"]["sealed"]) == ("121", True, True)
    at = f"/versions/{version['id']}"
    assert sha256(api("GET", f"{at}/file").content) == version["sha256"]
    assert api("GET", f"{at}/result").json()["total_co2e"] == 121
    assert api("GET", f"{at}/pdf").getvalue().startswith(b"%PDF")
    assert "Factors" in opened(api("GET", f"{at}/workbook").content).sheetnames

    assert refusal(api("GET", f"{path}/draft")) == (404, "not_found")
    correction = api("POST", f"{path}/draft").json()
    noticed = api("PATCH", f"{path}/draft", {"revision": correction["revision"], "notice": NOTICE}).json()
    assert (correction["corrects_version_id"], len(correction["blockers"]), noticed["blockers"]) == (
        version["id"],
        1,
        [],
    )
    assert api("DELETE", f"{path}/draft").status_code == 204
    assert api("GET", path).json()["has_draft"] is False


def test_a_save_over_someone_elses_is_refused(api, declaration, source):
    revision = api("GET", source).json()["revision"]
    first = api("PATCH", source, {"revision": revision, "inputs": reported(7)["inputs"]}).json()
    assert (first["name"], first["revision"]) == ("Source 1", revision + 1)
    late = api("PATCH", source, {"revision": revision, "name": "Late", "justifications": {"a": "b"}})
    assert refusal(late) == refusal(api("DELETE", f"{source}?revision={revision}")) == (409, "conflict")
    assert refusal(api("PATCH", source, {"name": "Blind"})) == (422, "invalid_request", "body.revision")
    [kept] = content_of(declaration).file.sources
    assert (kept.name, kept.justifications) == ("Source 1", {})
    assert api("DELETE", f"{source}?revision={revision + 1}").status_code == 204
    assert content_of(declaration).file.sources == []


def test_a_drafts_own_parts_are_replaced_whole(api, draft):
    captured = [{"operation": "stored", "tonnes": "30", "site": "A"}]
    change = {"revision": 0, "sections": {"captured": captured}, "notes": "N", "justifications": {"a": "1", "b": "2"}}
    assert api("PATCH", draft, change).json()["sections"] == {"captured": captured}
    assert refusal(api("PATCH", draft, change)) == (409, "conflict")
    saved = api("PATCH", draft, {"revision": 1, "justifications": {"b": "3"}}).json()
    assert (saved["notes"], saved["justifications"]) == ("N", {"b": "3"})
    assert refusal(api("PATCH", draft, {"revision": 2, "sections": {"history": []}}))[2] == "body.sections.history"
    assert refusal(api("PATCH", draft, {"revision": 2, "elected_edition": "none"}))[2] == "body.elected_edition"


def test_wrong_references_are_listed_together(api, draft):
    other = str(make_installation(make_plant().establishment).pk)
    body = {"name": "A", "method": "qc99.x", "installation": other, "measured_by": other}
    places = ("body.method", "body.installation", "body.measured_by")
    assert refusal(api("POST", f"{draft}/sources", body)) == (422, "invalid_request", *places)
    assert refusal(api("POST", f"{draft}/sources", reported(1, name="A", nots="")))[2] == "body.nots"


def test_a_file_is_refused_unless_the_source_already_reads_it(plant, api, declaration, draft):
    path = f"{draft}/sources/{add_stack(plant, declaration).identity}"
    stack = api("GET", path).json()
    assert api("PATCH", path, {"revision": stack["revision"], "inputs": stack["inputs"]}).status_code == 200
    copy = {name: stack[name] for name in ("name", "method", "inputs")}
    assert refusal(api("POST", f"{draft}/sources", copy)) == (422, "file_refused", "body.inputs.readings")
    stack["inputs"]["readings"]["sha256"] = store(b"someone else's").sha256
    assert (
        refusal(api("PATCH", path, {"revision": stack["revision"] + 1, "inputs": stack["inputs"]}))[1] == "file_refused"
    )


def test_strangers_see_nothing_and_reviewers_no_draft(plant, declaration, draft, source):
    stranger, analyst = caller(make_plant().preparer), caller(make_ministry_member())
    assert analyst("GET", "/declarations").json()["items"] == []
    version = plant.sign(declaration)
    plant.correct(declaration, 5)
    of_draft = [draft, f"{draft}/file", f"{draft}/result", f"{draft}/sources", source]
    filed = [f"/declarations/{declaration.pk}", f"/declarations/{declaration.pk}/versions"]
    filed += [f"/establishments/{plant.establishment.pk}"]
    filed += [f"/versions/{version.pk}{part}" for part in ("", "/file", "/result", "/workbook")]
    assert {stranger("GET", path).status_code for path in of_draft + filed} == {404}
    assert {stranger("DELETE", path).status_code for path in (draft, f"{source}?revision=1000")} == {404}
    assert {analyst("GET", path).status_code for path in of_draft} == {404}
    assert {analyst("GET", path).status_code for path in filed} == {200}
    assert analyst("GET", filed[0]).json()["has_draft"] is None
    assert analyst("GET", f"/versions/{version.pk}/documents/{store(b'other').sha256}").status_code == 404
    assert refusal(analyst("GET", f"/versions/{version.pk}/pdf")) == (404, "not_sealed")


def test_lists_take_as_many_queries_however_long(plant, api, django_assert_max_num_queries):
    for year in range(2012, 2020):
        plant.file(1, year=year)
    for path in ("/declarations", "/establishments"):
        with django_assert_max_num_queries(14):
            assert api("GET", path).status_code == 200


def test_a_programs_change_is_in_the_drafts_history(api, plant):
    source = plant.add(declaration := plant.start())
    api("PATCH", f"/declarations/{declaration.pk}/draft/sources/{source.identity}", {"revision": 0, "name": "Kiln"})
    change = declaration.draft.changes.first()
    assert (change.way, change.actor, change.before["name"], change.after["name"]) == (
        "api",
        plant.preparer,
        "Boiler",
        "Kiln",
    )
