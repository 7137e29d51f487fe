"""A client that openapi-python-client generates from the service's own document, used over HTTP."""

import importlib
import os
import subprocess
import sys
from pathlib import Path

import httpx
import pytest
from django.utils import timezone

from apps.common.canonical import sha256
from apps.declarations.models import Declaration
from apps.declarations.services.documents import attach_document
from apps.ministry.review.lists.stored_figures import draw_figures
from apps.ministry.review.register.publishing import publish_year
from apps.support.accounts.models import Membership, Role
from apps.support.sealing.checking import check_seal
from apps.support.storage.files import store
from apps.transfer.api.v1 import openapi_document
from tests.accounts.factories import add_second_factor, make_ministry_member
from tests.api.helpers import secret_for
from tests.exchange.helpers import opened
from tests.protocols.helpers import reported
from tests.review.helpers import accept, work

PACKAGE = "generated_client"


def members_under(schema, shapes):
    if isinstance(schema, dict):
        yield schema
        named = [shapes[schema["$ref"].rpartition("/")[2]]] if "$ref" in schema else []
        schema = [*schema.values(), *named]
    for part in schema if isinstance(schema, list) else ():
        yield from members_under(part, shapes)


def test_no_patch_publishes_a_default():
    document = openapi_document()
    bodies = [methods["patch"]["requestBody"] for methods in document["paths"].values() if "patch" in methods]
    members = list(members_under(bodies, document["components"]["schemas"]))
    assert {"Notes", "Monitoring System", "Remedies"} <= {str(member.get("title")) for member in members}
    assert [member for member in members if "default" in member] == []


class Generated:
    def __init__(self, address, token, operations):
        self.models = importlib.import_module(f"{PACKAGE}.models")
        self.client = importlib.import_module(PACKAGE).AuthenticatedClient(
            address, token, raise_on_unexpected_status=True, httpx_args={"trust_env": False}
        )
        self.not_called = dict(operations)
        self.operations = operations

    def __call__(self, name, *arguments, **options):
        module = importlib.import_module(f"{PACKAGE}.api.{self.operations[name]['tags'][0]}.{name}")
        response = module.sync_detailed(*arguments, client=self.client, **options)
        assert response.status_code < 300, (name, response.content)
        self.not_called.pop(name, None)
        return response.parsed


@pytest.fixture
def api(live_server, plant, tmp_path, monkeypatch):
    ministry = make_ministry_member().memberships.get().organization
    Membership.objects.create(user=add_second_factor(plant.preparer), organization=ministry, role=Role.ANALYST)
    document = httpx.get(f"{live_server.url}/api/v1/openapi.json", trust_env=False)
    (tmp_path / "openapi.json").write_bytes(document.content)
    command = f"generate --path openapi.json --meta none --output-path {PACKAGE} --fail-on-warning"
    done = subprocess.run(
        [sys.executable, "-m", "openapi_python_client", *command.split()],
        cwd=tmp_path,
        # It formats its output with ruff.
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr, "warning" in done.stdout.lower()) == (0, "", False), done.stdout
    monkeypatch.syspath_prepend(tmp_path)
    operations = {each["operationId"]: each for path in document.json()["paths"].values() for each in path.values()}
    generated = Generated(live_server.url, secret_for(plant.preparer), operations)
    with generated.client:
        yield generated


@pytest.mark.exhaustive
def test_a_generated_client_goes_from_draft_to_download_and_calls_every_operation(api, plant):
    models = api.models
    [establishment] = api("list_establishments").items
    declaration = api("create_declaration", body=models.NewDeclaration(establishment.id, 2016)).id
    kept = {"notes": "Compteur remplacé en mai", "monitoring_system": True}
    source = api("create_source", declaration, body=models.NewSource.from_dict(reported("120.5", name="Kiln") | kept))

    renamed = api("update_source", declaration, source.id, body=models.SourceChange(source.revision, name="Four"))
    assert (renamed.name, renamed.notes, renamed.monitoring_system) == ("Four", kept["notes"], True)
    assert renamed.inputs.to_dict() == source.inputs.to_dict() != {}
    change = models.SourceChange(renamed.revision, monitoring_system=False)
    changed = api("update_source", declaration, source.id, body=change)
    assert (changed.name, changed.notes, changed.monitoring_system) == ("Four", kept["notes"], False)

    draft = api("update_draft", declaration, body=models.DraftChange(api("get_draft", declaration).revision, notes="É"))
    draft = api("update_draft", declaration, body=models.DraftChange(draft.revision, source_groups=[]))
    assert (draft.notes, draft.blockers) == ("É", [])
    assert api("calculate_file", body=api("get_draft_file", declaration))["total_co2e"] == 121
    assert api("get_draft_result", declaration)["total_co2e"] == 121

    attach_document(plant.preparer, Declaration.objects.get(), store(b"Facture"), "facture.txt", timezone.now())
    signed = plant.sign(Declaration.objects.get())
    [version] = api("list_versions", declaration).items
    assert check_seal(api("get_version_pdf", version.id).payload.read()).trusted
    assert "Facteurs" in opened(api("get_version_workbook", version.id).payload.read()).sheetnames
    assert api("get_version_document", version.id, sha256(b"Facture")).payload.read() == b"Facture"

    correction = api("create_draft", declaration)
    change = models.DraftChange(correction.revision, notice=models.Notice(remedies="Aucun"))
    assert api("update_draft", declaration, body=change).notice["remedies"] == "Aucun"

    analyst = make_ministry_member()
    accept(analyst, signed)
    work()
    draw_figures(timezone.localdate())
    publish_year(analyst, 2016, timezone.now(), shows_imported=False)
    known = {
        "establishment_id": establishment.id,
        "declaration_id": declaration,
        "source_id": source.id,
        "version_id": version.id,
        "edition_id": "qc-2016",
        "method_key": "qc1.steam",
        "report_year": 2016,
        "year": 2016,
        "revision": api("get_source", declaration, source.id).revision,
    }
    deletions = ["delete_source", "delete_draft"]
    for name in [*(name for name in api.not_called if name not in deletions), *deletions]:
        required = [each["name"] for each in api.operations[name]["parameters"] if each["required"]]
        assert (api(name, **{key: known[key] for key in required}) is None) == (name in deletions)
