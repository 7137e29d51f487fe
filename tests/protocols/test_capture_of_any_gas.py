"""Sections 1 and 6.2 as consolidated. Schedule A.1 has 21 for CH₄, 310 for N₂O and 23,900 for SF₆."""

from decimal import Decimal as D

import pytest

from apps.common.text import Text
from apps.ministry.review.lists.lines import declared_lines, total_of
from apps.protocols.calculate import calculate
from apps.protocols.changes import changes_between
from apps.protocols.declaration import read_declaration
from apps.protocols.engine.results import Column, Grid
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from apps.protocols.greenhouse.sections import with_sources_renamed
from tests.protocols.helpers import codes, declare, monitored, reported

EDITION = QUEBEC_EDITIONS.get("qc-2024")
DIGESTER = reported(1300, "CH4", name="Digester")
LANDFILL = reported(1000, "CH4", category="landfill", name="Landfill")


def taken(gas, tonnes, operation="eliminated", **keys):
    row = {"operation": operation, "gas": gas, "tonnes": str(tonnes), "site": "Site", "contact": "Here"}
    return row | {"already_deducted": False} | keys


def capturing(sources, *rows, year=2025):
    return declare(*sources, year=year, captured=list(rows))


def test_each_gas_leaves_the_figures_at_its_own_potential():
    sources = [reported(5000), reported(10, "N2O"), reported(1, "SF6")]
    result = capturing(sources, taken("CO2", 1000, "stored"), taken("N2O", 4), taken("SF6", "900 kg", "transferred"))
    assert result.gases == {"CO2": 4000, "N2O": 6, "SF6": D("0.1")}
    # 4,000 + 1,860 + 2,390
    assert (result.total_co2e, result.verification_co2e, result.must_report) == (8250, 8250, True)
    assert (result.captured_co2, result.findings) == ({"stored": 1000}, [])
    assert [(each.gas, each.tonnes) for each in result.transfers] == [("SF6", D("0.9"))]
    assert [(line.value, line.unit) for line in result.captured_lines()] == [
        (1000, "t CO₂"),
        (4, "t N₂O"),
        (D("0.9"), "t SF₆"),
    ]
    lines = declared_lines(result, EDITION)
    assert ({line.kind for line in lines}, total_of(lines)) == ({"emission", "capture"}, 8250)


def test_what_a_method_has_deducted_is_reported_and_gives_the_duty_but_is_not_taken_off_again():
    result = capturing([reported(100, "CH4")], taken("CH4", 900, already_deducted=True))
    assert (result.total_co2e, result.must_report, result.can_submit) == (2100, True, True)
    assert result.captured_lines()[0].value == 900


def test_it_is_never_assumed_to_be_undeducted():
    result = capturing([DIGESTER, LANDFILL], taken("CH4", 100, already_deducted=None))
    assert result.total_co2e == 48300
    assert [(found.code, found.column) for found in result.findings if found.severity == "error"] == [
        ("capture_point_unknown", "already_deducted")
    ]


@pytest.mark.parametrize(("name", "verified"), [("Landfill", 27300), ("Digester", 16800)])
def test_a_landfills_gas_does_not_lower_the_verification_figure(name, verified):
    result = capturing([DIGESTER, LANDFILL], taken("CH4", 500, source=name))
    assert (result.total_co2e, result.verification_co2e, result.must_verify) == (37800, verified, verified >= 25000)
    assert sum(line.co2e for line in declared_lines(result, EDITION) if line.in_verification) == verified


def test_the_source_is_asked_for_only_where_it_matters():
    assert "capture_point_unknown" in codes(capturing([DIGESTER, LANDFILL], taken("CH4", 500)), "error")
    result = capturing([reported(9000), LANDFILL], taken("CH4", 500))
    assert (result.total_co2e, result.verification_co2e, result.can_submit) == (19500, 9000, True)


@pytest.mark.parametrize(
    "rows",
    [
        [taken("N2O", 1)],
        [taken("CH4", 1001, source="Landfill")],
        [taken("CH4", 600, source="Landfill"), taken("CH4", 500, "reused", source="Landfill")],
    ],
)
def test_no_more_is_taken_off_than_the_source_gives(rows):
    result = capturing([DIGESTER, LANDFILL], *rows)
    assert ("captured_exceeds_emissions" in codes(result, "error"), result.total_co2e) == (True, 48300)


def test_two_gases_are_not_taken_for_one():
    sources = [reported(500), reported(500, "CH4")]
    assert capturing(sources, taken("CO2", 100, "captured"), taken("CH4", 100)).findings == []
    assert "possible_double_count" in codes(capturing(sources, taken("CH4", 100, "captured"), taken("CH4", 100)))


def test_a_stack_of_co2_raises_no_question_about_another_gas():
    assert capturing([monitored(5000, 2025), reported(10, "N2O")], taken("N2O", 4)).can_submit


@pytest.mark.parametrize("year", [2016, 2023])
def test_an_earlier_edition_refuses_another_gas_rather_than_take_it_for_co2(year):
    result = capturing([reported(5000), reported(100, "CH4")], taken("CH4", 50), year=year)
    assert (result.total_co2e, result.gases["CO2"], result.can_submit) == (7100, 5000, False)


def test_errors_in_two_gases_do_not_cancel():
    sources = [reported(100000), reported(1000, "CH4")]
    first, corrected = capturing(sources, taken("CO2", 4200)), capturing(sources, taken("CH4", 200))
    size = measure_correction(first, corrected, EDITION)
    assert (first.total_co2e, corrected.total_co2e, size.error_co2e, size.must_verify) == (116800, 116800, 8400, True)


def test_a_row_follows_its_source_to_a_new_id():
    rows = [{"source": "a"}, {"stack": "a"}, {"source": "gone"}]
    renamed = with_sources_renamed({"captured": rows}, {"a": "b", "gone": None})
    assert renamed == {"captured": [{"source": "b"}, {"stack": "b"}, {"source": None}]}


def test_a_correction_of_the_first_releases_capture_shows_only_what_changed():
    row = {"operation": "stored", "tonnes": "3000", "site": "A"}
    old, new = (
        read_declaration({"report_year": 2016, "sources": [reported(9000)], "captured": [row | {"tonnes": tonnes}]})
        for tonnes in ("3000", "3100")
    )
    signed, site = calculate(old), Text("Site of the operation or transfer", "Lieu de l’opération ou du transfert")
    signed.tables = [
        Grid(
            title=Text("CO₂ captured or transferred", "CO₂ capté ou transféré"),
            columns=[Column(Text("Operation", "Opération")), Column(Text("CO₂", "CO₂"), unit="t"), Column(site)],
            rows=[[Text("Stored", "Stockage"), D(3000), Text("A", "A")]],
        )
    ]
    assert changes_between(old, signed, old, calculate(old)) == []
    assert [(each.old.en, each.new.en) for each in changes_between(old, signed, new, calculate(new))] == [
        ("3,000 t", "3,100 t")
    ]
