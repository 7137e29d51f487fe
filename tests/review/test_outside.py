import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration, Submission
from apps.declarations.sealed_copies import make_sealed_copy
from apps.support.accounts.models import AuditEvent
from tests.declarations.factories import GAS
from tests.facilities.factories import make_imported_establishment
from tests.protocols.helpers import source
from tests.review.helpers import flags_of, montreal, text_of, url

TONNES = {"basis": "mass_balance", "gas_CO2": "12000.5", "gas_CH4": "10", "biomass_co2": "100"}


def record(desk, establishment, **values):
    data = {
        "year": 2016, "received_on": "2017-06-01", "received_time": "23:59", "signer_name": "Signataire fictive",
        "reason": "Came by courier", "original": SimpleUploadedFile("scan.pdf", b"%PDF scan"),
    }  # fmt: skip
    return desk.post(url("record_outside", establishment.pk), data | values, follow=True)


def file_of(*sources, year=2016):
    return SimpleUploadedFile("declaration.json", json.dumps({"report_year": year, "sources": sources}).encode())


def test_tonnes_by_gas_are_recorded_with_their_time_and_original_even_with_no_operator(desk):
    assert "GES-2016-" in text_of(record(desk, make_imported_establishment(), **TONNES))
    submission = Submission.objects.get()
    version = submission.version
    # 12,000.5 + 10 × 21 + 100, rounded up.
    assert (version.main_figure, submission.received_at, submission.is_late) == (
        12311,
        montreal(2017, 6, 1, 23, 59),
        False,
    )
    assert desk.get(f"/versions/{version.pk}/files/{version.files.get().file_id}/").getvalue() == b"%PDF scan"
    assert AuditEvent.objects.get(action="declaration.recorded").reason == "Came by courier"
    make_sealed_copy(version.pk, timezone.now())
    assert Submission.objects.get().sealed.differences == []
    assert "Came by courier" in text_of(desk.get(version.declaration.get_absolute_url()))


def test_totals_alone_do_not_make_last_years_sources_vanish(plant, desk):
    plant.file(12000, year=2015)
    record(desk, plant.establishment, **TONNES)
    assert flags_of(Declaration.objects.get(year=2016).in_force) == {}


def test_a_declaration_file_is_recorded_and_takes_no_document_of_anothers(plant, desk):
    foreign = [{"name": "theirs.pdf", "sha256": "0" * 64}]
    boiler = source("qc1.default_heat_value", GAS, id="1", name="Boiler", documents=foreign)
    assert "Boiler" in text_of(record(desk, plant.establishment, file=file_of(boiler), received_on="2017-06-02"))
    submission = Submission.objects.get()
    # 38,320 GJ at 49.297 kg each.
    assert (submission.version.main_figure, submission.is_late) == (1890, True)
    assert {document.name for _, document in content_of_version(submission.version).documents} == {"scan.pdf"}


@pytest.mark.parametrize(
    ("values", "problem"),
    [
        (dict, "either a declaration file or tonnes"),
        (lambda: TONNES | {"file": file_of()}, "and not both"),
        (lambda: TONNES | {"basis": ""}, "Choose the method"),
        (lambda: TONNES | {"original": ""}, "required"),
        (lambda: TONNES | {"received_on": "2999-01-01"}, "in the future"),
        (lambda: TONNES | {"received_on": "2015-06-01"}, "before the year reported"),
        (lambda: {"file": file_of(year=2015)}, "This file is for 2015"),
        (lambda: {"file": file_of()}, "It has no source"),
        (lambda: {"file": SimpleUploadedFile("a.json", b"{")}, "not valid JSON"),
        (lambda: {"file": file_of(source("qc1.default_heat_value", {}, name="Boiler"))}, "Boiler — "),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_what_was_typed(plant, desk, values, problem):
    page = text_of(record(desk, plant.establishment, **values()))
    assert problem in page
    assert "Came by courier" in page
    assert not Declaration.objects.exists()


def test_a_year_with_a_version_in_force_is_refused(plant, desk):
    plant.file(12000)
    assert "already has a version in force" in text_of(record(desk, plant.establishment, **TONNES))
