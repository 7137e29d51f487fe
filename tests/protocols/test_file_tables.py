"""Any table as a file. 1,000 t of coal at 70 % carbon and 500 t at 80 % hold 1,100 t of carbon."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from apps.common.canonical import sha256, to_document
from apps.common.tabular.writing import to_csv
from apps.common.text import _Language
from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration, read_json
from apps.protocols.engine.registry import find_method
from tests.protocols.helpers import codes, run
from tests.protocols.reading_files import errors, run_with_file
from tests.tabular.workbooks import xlsx

CASES = Path(__file__).parent.parent / "conformance" / "methods"
COAL = {"fuel": "bituminous_coal_us", "use": "industrial"}
CO2 = 1100 * Decimal("3.664")
CLEAN = "start,quantity,carbon_content\n2016-01-01,1000,0.7\n2016-02-01,500,0.8\n"


def coal(content, **reference):
    return run_with_file("qc1.carbon_content", "periods", content, reference, **COAL)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "Usine fictive\nRapport, 2016\n\nMOIS;Quantité (kg);Teneur en carbone (%)\n\njanvier;1 000 000;70,0\n"
        "FÉVRIER;500 000;80\nTotal;1 500 000;\nSource : laboratoire\n",
        'Date,Quantity,Carbon\n13 Jan 2016,"1,000.0",70%\n13 Feb 2016,500,80%\n,1500,\n',
        "Month\tQuantity\tCarbon\n\tkt\t%\n1\t1\t70\n2\t0.5\t80\n",
        "Year,Month,Quantity,Unit,Carbon\n2015,Dec,9,t,0.7\n2016,Jan,1,kt,0.7\n2016,Feb,500,t,0.8\n",
        "start,quantity_t,carbon_pct\n42370,1000,70\nstart,quantity_t,carbon_pct\n42401,500,80\n",
        xlsx(
            [
                [],
                [None, "Date", "Quantité", "Carbone (%)"],
                [None, date(2016, 1, 1), 1000, 0.7],
                [None, 42401, 500, 80],
            ],
            {"Notes": [["Usine fictive"]]},
            {"D3": "0%"},
            B5="Total",
            C5="=SUM(C3:C4)",
        ),
    ],
    ids=["clean", "French", "unlabelled total", "row of units", "year and unit columns", "repeated header", "xlsx"],
)
def test_files_as_people_save_them(content):
    result = coal(content)
    assert errors(result) == []
    assert result.gases["CO2"] == CO2


@pytest.mark.parametrize(
    "content",
    [
        "Month,Jan,Feb,Mar,Remarks\nQuantity,1000,500,0,Stopped in March\nCarbon,0.7,0.8,,\n",
        "Usine fictive\n2016;Unité;Janvier;Février;Mars;Total\nQuantité;kg;1 000 000;500 000;0;1 500 000\n\n"
        "Teneur en carbone;%;70;80,0;;\n",
        ",,Dec-2015,Jan-2016,Feb-2016\n,Quantity (kt),9,1,0.5\n,Carbon,70%,70%,80%\n",
        xlsx(
            [[None, *(date(2016, month, 1) for month in (1, 2, 3))], ["Quantity", 1000, 500, 0], ["Carbon", 0.7, 0.8]]
        ),
    ],
    ids=["plain", "French, with units and a total", "from the year before", "xlsx"],
)
def test_months_may_run_across(content):
    result = coal(content)
    assert errors(result) == []
    assert result.gases["CO2"] == CO2


def test_with_months_across_problems_and_the_trace_name_the_file_s_own_cells():
    content = "Plant\n,Jan,Feb,Mar,Total\nQuantity,1000,x,0,1000\nCarbon,0.7,0.8,,\n"
    assert "(cell C3)" in errors(coal(content))[0]
    summary = coal(content.replace("x", "0")).tables[0].summary.en
    assert "columns B to D" in summary
    assert "Totals and averages, not added: E" in summary


def test_with_a_row_for_each_lot_the_filer_chooses_one():
    content = "Fuel,Jan,Feb,Mar\nLot A (t),1000,500,0\nLot B (t),7,7,7\nCarbon,0.7,0.8,\n"
    assert '{"quantity": "Lot B (t)"}' in errors(coal(content))[0]
    assert coal(content, columns={"quantity": "Lot A (t)"}).gases["CO2"] == CO2


def test_a_row_with_several_dates_is_no_row_of_months():
    content = "Invoiced,Start,Paid,Filed,Quantity,Carbon\n2015-12-01,2016-01-01,2016-02-01,2016-03-01,1100,1\n"
    assert coal(content).gases["CO2"] == CO2


def test_other_years_are_left_out_and_counted_and_the_result_points_to_the_file():
    content = CLEAN + "2015-12-01,oops,0.7\n2017-01-01,1,0.7\n"
    result = coal(content)
    assert result.gases["CO2"] == CO2
    assert [f.message.en for f in result.findings if f.code == "rows_of_other_years"] == [
        "Measurement periods: Rows left out because they are not of 2016: 2."
    ]
    assert f"“data.csv”, SHA-256 {sha256(content.encode())}, rows 2 to 5" in result.tables[0].summary.en


def test_problems_are_listed_together_by_sheet_row_and_column():
    rows = [
        ["Date", "Quantity", "Carbon"],
        ["2016-02-30", 1, 0.7],
        ["2016-03-01", "=1+1", "#REF!"],
        ["2016-04-01", "1x1", 7],
    ]
    result = coal(xlsx(rows))
    found = {(f.row, f.column): f.message.en for f in result.findings if f.severity == "error"}
    assert found.keys() == {
        (2, "start"),
        (3, "quantity"),
        (3, "carbon_content"),
        (4, "quantity"),
        (4, "carbon_content"),
    }
    assert "no saved value" in found[3, "quantity"]
    assert "#REF!" in found[3, "carbon_content"]
    assert found[4, "quantity"].endswith("(sheet “Data”, cell B4)")
    assert not result.calculated


@pytest.mark.parametrize(
    ("content", "key", "answer"),
    [
        ("start;quantity;carbon\n01/01/2016;1000;0.7\n01/02/2016;500;0.8", "date_order", "dmy"),
        ("start;quantity;carbon\n2016-01-01;1,000;70%\n2016-02-01;500;80%", "decimal_mark", "."),
        (CLEAN.replace("quantity", "quantity (tons)"), "units", {"quantity": "t"}),
        (CLEAN.replace("quantity", "Tonnage"), "columns", {"quantity": "tonnage"}),
        ("start,quantity,volume,carbon\n2016-01-01,1000,1,0.7\n2016-02-01,500,1,0.8", "columns", {"quantity": "B"}),
        ("2016-01-01,1000,0.7\n2016-02-01,500,0.8", "columns", {"start": "A", "quantity": "B", "carbon_content": "C"}),
        (xlsx([line.split(",") for line in CLEAN.split()], {"Budget": [["start", "quantity"]]}), "sheet", "data"),
    ],
    ids=["dates", "comma", "tons", "unknown header", "two headers", "no header", "two sheets"],
)
def test_what_is_ambiguous_is_asked_and_the_message_names_the_key(content, key, answer):
    asked = coal(content)
    assert not asked.calculated
    assert codes(asked, "error") == {"file_ambiguous"}
    assert f'the key "{key}"' in errors(asked)[0]
    assert coal(content, **{key: answer}).gases["CO2"] == CO2


def test_an_unquoted_decimal_comma_is_refused_rather_than_cut_off():
    assert "row 3: The row has more cells" in errors(coal(CLEAN.replace("0.8", "0,8")))[0]


def test_a_column_that_nothing_matches_is_pointed_out():
    assert "columns_not_used" in codes(coal(CLEAN.replace("content", "content,Chaleur")))
    assert "columns_not_used" not in codes(coal(CLEAN))


def test_a_long_column_of_words_is_asked_about_once():
    (message,) = errors(coal("start,quantity,carbon_content\n" + "2016-01-01,delivered,0.7\n" * 1500))
    assert "Column “quantity” holds text, such as “delivered”, where numbers are due. Which column" in message


def gas_burnt(content):
    inputs = {"fuel": "natural_gas", "use": "industrial"}
    return run_with_file("qc1.measured_heat_value", "periods", content, **inputs)


@pytest.mark.parametrize(
    "unit", ["1000 m3", "1 000 m³", "10³ m³", "10^3 m3", "10^3m^3", "103 m3", "e3m3", "x1000 m3", "000 m3"]
)
@pytest.mark.parametrize(("thousands", "whole"), [("500", "500000"), ("12.345", "12345"), ("0.5", "500")])
def test_a_unit_that_begins_with_a_figure_never_joins_the_digits(unit, thousands, whole):
    expected = gas_burnt(f"start,quantity (m3),heat_value\n2016-01-01,{whole},0.038").gases["CO2"]
    in_header = f"start,quantity ({unit}),heat_value\n2016-01-01,{thousands},0.038"
    in_column = f"start,quantity,unit,heat_value\n2016-01-01,{thousands},{unit},0.038"
    assert gas_burnt(in_header).gases["CO2"] == gas_burnt(in_column).gases["CO2"] == expected


def test_an_unknown_multiple_in_a_column_of_units_is_refused():
    content = "start,quantity,unit,heat_value\n2016-01-01,500,m3,0.038\n2016-02-01,500,100 m3,0.038"
    assert "100 m3" in errors(gas_burnt(content))[0]


def test_a_filter_keeps_some_rows():
    content = "Boiler,start,quantity,carbon\nA,2016-01-01,1000,0.7\nB,2016-01-01,9,0.7\na,2016-02-01,500,0.8"
    assert coal(content, only={"boiler": "A"}).gases["CO2"] == CO2


def test_fuels_by_name_in_either_language_with_units_that_depend_on_the_row():
    stack = {"interval": "day", "readings": [{"start": "2016-01-01", "co2": "1"}]}
    content = "Combustible;Use;Quantité\nGAZ NATUREL;Usages industriels;5000\nDiesel;;2000 L\nTotal;;7000"
    rows = [{"fuel": "natural_gas", "use": "industrial", "quantity": "5000"}, {"fuel": "diesel", "quantity": "2"}]
    from_file = run_with_file("qc1.continuous_monitoring", "fuels", content, **stack)
    assert [use.quantity for use in from_file.fuels] == [5000, 2]
    assert from_file.gases == run("qc1.continuous_monitoring", fuels=rows, **stack).gases


def test_the_result_does_not_depend_on_the_language(monkeypatch):
    results = []
    for language in ("fr", "en"):
        monkeypatch.setattr(_Language, "current", lambda language=language: language)
        results.append([to_document(coal(text)) for text in (CLEAN, CLEAN.replace("1000", '"1,000"'), "a,b\n1,2")])
    assert results[0] == results[1]


def test_a_file_is_refused_where_none_can_be_opened_and_so_is_an_unknown_key():
    assert "cannot name a file here" in errors(run("qc1.carbon_content", periods={"file": "a.csv"}, **COAL))[0]
    assert "colums" in errors(coal(CLEAN, colums={}))[0]


@pytest.mark.parametrize(
    "rows",
    [
        "A,2016-01-01,600,0.7\nB,2016-01-01,400,0.7\nTotal,2016-01-01,1000,\nTotal Fictive,2016-02-01,500,0.8",
        "A,2016-01-01,600,0.7\nA,2016-01-02,400,0.7\nTotal "
        "A,,1000,\nB,2016-02-01,200,0.8\nB,2016-02-02,300,0.8\nTotal B,,500,",
        "Total,2016-01-01,1000,0.7\nTotal,2016-02-01,500,0.8",
    ],
    ids=["for each date", "subtotals", "a supplier's name"],
)
def test_a_total_is_told_from_a_supplier_by_its_figures(rows):
    assert coal(f"Supplier,start,quantity,carbon\n{rows}").gases["CO2"] == CO2


@pytest.mark.parametrize("header", ["kg brûlés", "Coal (kg) as fired", "coal_kg", "Kilograms"])
def test_a_column_matched_by_hand_keeps_the_unit_of_its_header(header):
    assert coal(CLEAN.replace("quantity", header), columns={"quantity": header}).gases["CO2"] == CO2 / 1000


@pytest.mark.parametrize("language", ["fr", "en"])
@pytest.mark.parametrize("case", sorted(CASES.glob("*.json")), ids=lambda path: path.stem)
def test_every_table_of_every_method_reads_alike_from_a_file(case, language):
    document, files = read_json(case.read_bytes())["declaration"], {}
    expected = calculate(read_declaration(document))
    for source in document["sources"]:
        for name, rows in source["inputs"].items():
            if rows and isinstance(rows, list):
                fields = find_method(source["method"]).inputs.fields()[name].row.fields()
                used = [field for field in fields.values() if any(field.name in row for row in rows)]
                lines = [[field.label for field in used], *([row.get(field.name) for field in used] for row in rows)]
                source["inputs"][name] = {"file": str(len(files))}
                files[str(len(files))] = to_csv(lines, language)
    found = calculate(read_declaration(document), open_file=lambda reference: files[reference["file"]])
    assert errors(found) == errors(expected)
    assert [(s.gases, s.biomass_co2) for s in found.sources] == [(s.gases, s.biomass_co2) for s in expected.sources]
