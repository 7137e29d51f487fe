import json
from decimal import Decimal

import pytest

from apps.common.canonical import canonical_json, to_document
from apps.protocols import command
from apps.protocols.calculate import calculate, read_result
from apps.protocols.declaration import read_declaration, read_json
from apps.protocols.editions.model import read_edition
from tests.contaminants.factories import AIR, LISTING, by_factor
from tests.protocols.helpers import codes, source

EDITION = read_edition(LISTING)


def declare(*sources, edition=EDITION, **sections):
    return calculate(
        read_declaration({"regime": AIR, "report_year": 2024, "sources": list(sources), **sections}), edition
    )


def totals(result):
    return {found.code: (found.tonnes, found.reached) for found in result.contaminants}


def stream(quantity, sulphur, unit="t", **rest):
    return {"name": "Material", "quantity": quantity, "sulphur": sulphur, "unit": unit, **rest}


def monitored(tonnes, contaminant="NOx", **rest):
    inputs = {"system": "Analyzer", "emissions": [{"contaminant": contaminant, "tonnes": tonnes}]}
    return source("air.continuous_monitoring", inputs, **rest)


def test_6_1_monitoring_and_6_2_mass_balance_add_up_by_installation():
    balance = {"basis": "Records", "emissions": [{"contaminant": "NOx", "entering": "12", "leaving": "4.5"}]}
    result = declare(monitored("20", installation="Kiln"), source("air.mass_balance", balance, installation="Shop"))
    assert totals(result) == {"NOx": (Decimal("27.5"), False)}
    parts = [(part.installation, part.citation, part.tonnes) for part in result.contaminants[0].contributions]
    assert parts == [("Kiln", "6 (1)", 20), ("Shop", "6 (2)", Decimal("7.5"))]
    assert [label.en for label in result.undeclared] == ["Fine particles", "Sulphur dioxide"]


@pytest.mark.parametrize(("factor", "quantity"), [("5", "6000"), ("5 g/L", "6 000 000 L")])
def test_6_3_activity_times_a_published_factor(factor, quantity):
    result = declare(source("air.published_factor", by_factor(factor, quantity)))
    assert totals(result) == {"NOx": (30, True)}
    assert [(term.value, term.unit, term.origin.en) for term in result.sources[0].factors] == [
        (5, "kg/kL", "Test handbook, table 3")
    ]


def test_6_4_a_sampled_factor_carries_its_report_and_date():
    result = declare(source("air.sampled_factor", by_factor("1600", "2 500 000 m3", "e6m3", sampled_on="2024-05-02")))
    assert totals(result) == {"NOx": (4, False)}
    assert result.sources[0].factors[0].origin.en == "Test handbook, table 3, sampling of 2024-05-02"


def test_a_factor_needs_its_origin():
    result = declare(source("air.published_factor", by_factor(origin="")))
    assert [(found.column, result.can_submit) for found in result.findings if found.severity == "error"] == [
        ("origin", False)
    ]


def test_so2_by_sulphur_balance():
    # 2,000 kL at 970 kg/m³ and 1.5 % is 29.1 t of sulphur; the ore adds 10 t; 5 t and 2.04 t stay. 32.06 t is left.
    inputs = {
        "fuels": [stream("2000", "1.5", "kL", density="970")],
        "raw_materials": [stream("20000", "500 ppm")],
        "products": [stream("10000", "0.05 %")],
        "residues": [stream("20400", "10", "kg")],
    }
    result = declare(source("air.sulphur_balance", inputs, name="Kiln"))
    assert totals(result) == {"SO2": (Decimal("64.06"), True)}
    assert [step.result.value for step in result.sources[0].trace] == [
        1940,
        Decimal("39.1"),
        Decimal("7.04"),
        Decimal("64.06"),
    ]
    assert "molar masses" in result.sources[0].trace[-1].notes[0].text.en
    assert [grid.title.en for grid in result.schedule_b_of_balances] == [
        "Fuels · Kiln",
        "Raw materials · Kiln",
        "Products · Kiln",
    ]
    assert result.findings == []


def test_the_residue_of_a_division_does_not_keep_a_total_under_its_threshold():
    parts = [
        source("air.sulphur_balance", {"fuels": [stream(tonnes, "1")]}) for tonnes in ("1000", "1000", "1000", "206")
    ]
    assert totals(declare(*parts)) == {"SO2": (Decimal("64.06"), True)}


@pytest.mark.parametrize(
    ("inputs", "code"),
    [
        ({}, "invalid_input"),
        ({"fuels": [stream("1", "101")]}, "invalid_input"),
        ({"fuels": [stream("1", "1", "kL")]}, "invalid_input"),
        ({"fuels": [stream("1", "1")], "products": [stream("2", "1")]}, "negative_emissions"),
        ({"fuels": [stream("1", "1", "kL", density="0.97")]}, "implausible_value"),
    ],
)
def test_a_doubtful_sulphur_balance_gives_a_finding(inputs, code):
    assert codes(declare(source("air.sulphur_balance", inputs)).sources[0]) == {code}


@pytest.mark.parametrize(
    ("contaminant", "tonnes", "reached"),
    [("NOx", "29.9999999999", False), ("NOx", "30", True), ("PM2.5", "0", False), ("PM2.5", "0.000000000001", True)],
)
def test_a_threshold_is_reached_unrounded_and_zero_is_declared(contaminant, tonnes, reached):
    assert totals(declare(monitored(tonnes, contaminant))) == {contaminant: (Decimal(tonnes), reached)}


def test_schedule_b_is_kept_as_entered_and_its_absence_is_pointed_out():
    assert codes(declare(monitored("1"))) == {"detail_missing"}
    result = declare(monitored("1"), products=[stream("40", "0,2", "m²")])
    assert (result.findings, result.tables[0].rows[0][1:3]) == ([], [Decimal("0.2"), 40])
    assert not declare(monitored("1"), fuels=[{"name": "Oil"}]).can_submit


def test_the_shipped_edition_lists_nothing_and_says_so():
    result = declare(monitored("1"), source("air.sulphur_balance", {"fuels": [stream("1", "1")]}), edition=None)
    assert ("no_contaminants" in codes(result), result.contaminants, result.can_submit) == (True, [], False)
    assert "code SO2" in result.sources[1].findings[0].message.en


def test_a_frozen_edition_gives_the_same_result():
    sources = [monitored("1"), monitored("2", "SO2")]
    frozen = read_edition(read_json(canonical_json(EDITION)))
    assert to_document(read_result(to_document(declare(*sources)))) == to_document(declare(*sources, edition=frozen))


def test_calculate_reads_such_a_file(tmp_path, capsys):
    (tmp_path / "e.json").write_text(json.dumps(LISTING))
    document = {"regime": AIR, "report_year": 2024, "sources": [source("air.published_factor", by_factor())]}
    (tmp_path / "d.json").write_text(json.dumps(document))
    assert command.run([str(tmp_path / "d.json"), "--edition", str(tmp_path / "e.json"), "--language", "en"]) == 0
    assert "Nitrogen oxides 30 t Nitrogen oxides: threshold reached Yes" in " ".join(capsys.readouterr().out.split())
