import json
from decimal import Decimal

import pytest
from msgspec.structs import replace

from apps.common.canonical import to_document
from apps.common.text import TextError
from apps.protocols import command
from apps.protocols.calculate import calculate
from apps.protocols.coal import calculator as coal  # noqa: F401
from apps.protocols.declaration import read_declaration, read_json
from apps.protocols.editions.changing import with_figures, with_item, with_row
from apps.protocols.editions.checks import check_edition
from apps.protocols.editions.differences import differences
from apps.protocols.editions.files import edition_file, shipped_editions
from apps.protocols.editions.model import read_edition
from apps.protocols.editions.warming_potentials import preset_for, with_preset
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.editions.factories import METHANE_25, TITLE, figure
from tests.protocols.helpers import reported
from tests.protocols.samples import all_samples

BASE = QUEBEC_EDITIONS.get("qc-2021")


def extend(changes, base="qc-2021"):
    return read_edition({"extends": base} | changes)


def cited(part, key, **values):
    return {part: {key: {"citation": "Test order"} | values}}


def new_row(table, key, **values):
    return {
        "tables": {
            table: {"rows": {key: {"label": TITLE, "values": values, "citations": dict.fromkeys(values, "Test")}}}
        }
    }


@pytest.mark.parametrize("edition", shipped_editions().values(), ids=lambda edition: edition.id)
def test_a_downloaded_edition_reads_back_the_same_and_is_sound(edition):
    again = read_edition(read_json(edition_file(edition)))
    assert (again, check_edition(again, edition), differences(edition, again)) == (edition, [], [])
    assert [list(table.rows) for table in again.tables.values()] == [
        list(table.rows) for table in edition.tables.values()
    ]


def test_calculate_applies_a_file_that_gives_only_its_changes(tmp_path, capsys):
    (tmp_path / "e.json").write_text(json.dumps({"extends": "qc-2021"} | METHANE_25))
    (tmp_path / "d.json").write_text(json.dumps({"report_year": 2024, "sources": [reported(100, "CH4")]}))
    assert command.run([str(tmp_path / "d.json"), "--edition", str(tmp_path / "e.json"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["total_co2e"], result["edition"]) == (2500, "qc-2021-modified")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"extends": "qc-1999"}, "extends: No edition is known"),
        ({"frist_year": 2024}, "frist_year: This key is not known"),
        ({"first_year": "soon"}, "first_year: A whole number is expected"),
        ({"first_year": 2010}, "first_year: Give a whole number from 2011"),
        ({"first_year": 2025, "last_year": 2024}, "last_year: Give a whole number from 2025"),
        ({"regime": "other"}, "regime: It must stay"),
        ({"title": {"fr": " "}}, "title / fr: This is required"),
        ({"tables": []}, "tables: An object is expected"),
        (figure("A.1", "CH4", "gwp", "a lot"), "tables / A.1 / rows / CH4 / values / gwp: A number"),
        (figure("A.1", "CH4", "gwp", "NaN"), "tables / A.1 / rows / CH4 / values / gwp"),
        (figure("A.1", "CH4", "gwp", "1e999999"), "tables / A.1 / rows / CH4 / values / gwp"),
        (figure("A.1", "CH4", "gwp", "-1"), "gwp: Give a number from 0"),
        (figure("A.1", "CH4", "gwp", None), "gwp: This is required"),
        (figure("A.1", "CH4", "gwp", "25", " "), "citations / gwp: Cite the text"),
        (figure("A.1", "CH4", "prp", "25"), "values / prp: This key is not known"),
        (figure("A.1", "CO2", "gwp", "2"), "is 1 by definition"),
        ({"tables": {"A.1": {"rows": {"CH4": None}}}}, "rows / CH4: The calculations need this"),
        ({"tables": {"1-4": None}}, "tables / 1-4: The calculations need this"),
        (
            {"tables": {"1-4": {"columns": {"co2": {"unit": "t/GJ"}}}}},
            "unit: The equations take this figure in “kg/GJ”",
        ),
        (new_row("A.1", "a_1", gwp="1"), "A code starts with a letter"),
        (new_row("A.1", "ch4", gwp="1"), "Another row has this code"),
        (new_row("30-1", "diesel"), "Give at least one figure"),
        (new_row("9-3", "lagoon", conversion="0.5"), "lagoon / values / low: This is required"),
        ({"parameters": {"reporting_threshold": {"value": "5000"}}}, "reporting_threshold / citation: Cite the text"),
        ({"parameters": {"reporting_threshold": None}}, "reporting_threshold: The calculations need this"),
        (cited("parameters", "years_below_threshold", value="2.5"), "whole number from 1 to 100"),
        (cited("parameters", "years_below_threshold", value="0"), "whole number from 1 to 100"),
        (cited("parameters", "minor_sources_share", value="3"), "at most 1."),
        (cited("parameters", "qc1.calcium_carbonate_weight", value="0"), "above 0"),
        (cited("deadlines", "declaration", month=2, day=29), "does not exist in every year"),
        (cited("deadlines", "declaration", month=10**17), "does not exist in every year"),
        (cited("rules", "separate_lines", value=True), "Give a list, chosen among"),
        (cited("rules", "captured_out_of_total", value=["stored", "stored"]), "Give a list, chosen among"),
        (cited("rules", "order_of_2015", value=["yes"]), "Give true or false"),
        (cited("rules", "years_without_verification", value=["11"]), "each of four digits"),
        (
            {"extends": "qc-2013"} | cited("rules", "order_of_2015", value=True, label=TITLE),
            "The calculations need this",
        ),
    ],
)
def test_a_bad_file_is_refused_at_its_place(changes, words):
    with pytest.raises(TextError) as refusal:
        extend(changes)
    assert words in refusal.value.message.en


def test_a_changed_figure_loses_its_doubtful_note_and_gets_it_back_with_its_value():
    changed = extend(figure("A.1", "HFC-152a", "gwp", "140"))
    file = read_declaration({"report_year": 2024, "sources": [reported(1, "HFC-152a")]})
    results = [calculate(file, edition) for edition in (BASE, changed)]
    assert [(r.total_co2e, "doubtful_figure" in {f.code for f in r.findings}) for r in results] == [
        (43, True),
        (140, False),
    ]
    assert "Test order, 1" in changed.factor("A.1", "HFC-152a", "gwp").origin.en
    original = BASE.rows("A.1")["HFC-152a"]
    assert with_figures(changed.rows("A.1")["HFC-152a"], original, {"gwp": Decimal(43)}, "Any") == original
    assert (
        extend(cited("parameters", "qc4.organic_carbon", value="0.002")).parameters["qc4.organic_carbon"].note is None
    )


def test_a_citation_can_be_mended_without_touching_the_figures_that_did_not_change():
    original = BASE.rows("1-4")["natural_gas"]
    row = with_figures(original, original, original.values | {"co2": Decimal(50)}, "Mistyped")
    assert with_figures(row, original, row.values, "Mended").citations == {"co2": "Mended"}


def test_a_difference_in_the_last_digit_or_in_wording_shows():
    changes = figure("1-4", "natural_gas", "co2", "49.0100000000001") | {
        "rules": {"order_of_2015": {"label": {"en": "X"}}}
    }
    found = differences(BASE, extend(changes))
    assert [item.path[-1] for item in found] == ["name", "co2"]
    assert (found[1].old.value.fr, found[1].new.value.fr) == ("49,01\xa0kg/GJ", "49,0100000000001\xa0kg/GJ")


@pytest.mark.parametrize(
    ("name", "potentials", "lacking"),
    [
        (
            "AR4",
            (25, 298, 124, 10300),
            ["HFC-41", "HFC-134", "HFC-143", "HFC-161", "HFC-236cb", "HFC-236ea", "HFC-245ca"],
        ),
        ("AR5", (28, 265, 138, 9540), []),
    ],
)
def test_a_preset_sets_exact_potentials_and_names_the_gases_that_it_lacks(name, potentials, lacking):
    edition = with_preset(BASE, BASE, name, "Test order")
    assert tuple(edition.factor("A.1", gas, "gwp") for gas in ("CH4", "N2O", "HFC-152a", "c-C4F8")) == potentials
    assert preset_for(BASE, name).lacking == lacking
    assert [edition.rows("A.1")[gas] for gas in lacking] == [BASE.rows("A.1")[gas] for gas in lacking]
    assert check_edition(edition, BASE) == []


def test_an_edition_fills_table_30_1():
    edition = extend(new_row("30-1", "diesel", liquid="3"))
    assert edition.factor("30-1", "diesel", "liquid") == 3


def at_extreme(base, pick):
    """Every parameter and figure at the least, or the most, that the checks let through."""
    edition, tries = base, sorted(map(Decimal, ["0", "1e-20", "1", "100", "300", "360", "500", "1200", "1e6", "1e9"]))
    for key in base.parameters:
        allowed = [
            v for v in tries if not check_edition(with_item(base, base, "parameters", key, "Test", value=v), base)
        ]
        edition = with_item(edition, base, "parameters", key, "Test", value=pick(allowed))
    for table in base.tables:
        for key, row in base.rows(table).items():
            if key != "CO2":
                figures = dict.fromkeys(row.values, pick([Decimal(0), Decimal(10**6)]))
                if table == "dates":
                    figures = dict(
                        zip(("year", "month", "day"), map(Decimal, pick([(1900, 1, 1), (2200, 12, 31)])), strict=True)
                    )
                edition = with_row(edition, table, key, with_figures(row, row, figures, "Test"))
    return edition


def calculate_sample(sample, inputs, edition):
    file = {"report_year": sample["report_year"], "sources": [{"method": sample["method"], "inputs": inputs}]}
    result = calculate(read_declaration(file), replace(edition, first_year=2011))
    assert to_document(result)
    return result.sources[0]


@pytest.mark.parametrize("pick", [min, max])
def test_no_figure_that_the_checks_allow_makes_a_method_crash(pick):
    edition = at_extreme(BASE, pick)
    assert check_edition(edition, BASE) == []
    for sample in all_samples():
        source = calculate_sample(sample, sample["inputs"], edition)
        assert source.calculated or source.findings


def test_choosing_an_added_row_makes_no_method_crash():
    edition, calculated = BASE, 0
    for table in BASE.tables:
        for row in list(BASE.rows(table).values())[:1]:
            edition = with_row(
                edition, table, "added", replace(row, units={}, citations=dict.fromkeys(row.values, "Test"))
            )
    assert check_edition(edition, BASE) == []
    keys = {key for table in BASE.tables for key in BASE.rows(table)}
    for sample in all_samples():
        text = json.dumps(to_document(sample["inputs"]))
        for key in (key for key in keys if f': "{key}"' in text):
            calculated += calculate_sample(
                sample, json.loads(text.replace(f': "{key}"', ': "added"')), edition
            ).calculated
    assert calculated


@pytest.mark.parametrize(
    "values", [{"year": "2012", "month": "2", "day": "29"}, {"year": "0"}, {"month": "1.5"}, {"year": "9999"}]
)
def test_a_federal_date_stays_a_date(values):
    key = next(iter(shipped_editions()["ca-2018"].rows("dates")))
    row = {"values": values, "citations": dict.fromkeys(values, "Test")}
    with pytest.raises(TextError, match="do not make a date"):
        extend({"tables": {"dates": {"rows": {key: row}}}}, "ca-2018")


@pytest.mark.parametrize("pick", [min, max])
@pytest.mark.parametrize("commissioned", ["1970-06-01", "1985-06-01", "2016-06-01"])
def test_no_figure_that_the_checks_allow_makes_a_coal_unit_s_year_crash(pick, commissioned):
    base = shipped_editions()["ca-2018"]
    edition = at_extreme(base, pick)
    assert check_edition(edition, base) == []
    periods = [{"start": "2020-01-01", "quantity": "800000", "carbon_content": "0.6"}]
    file = {
        "regime": "federal_coal",
        "report_year": 2020,
        "unit": {"commissioned": commissioned, "capacity_mw": "300"},
        "electricity": {"gross_gwh": "2000", "auxiliary_gwh": "150"},
        "sources": [{"method": "coal.carbon_content", "inputs": {"state": "solid", "periods": periods}}],
    }
    assert calculate(read_declaration(file), edition).net_gwh == 1850
