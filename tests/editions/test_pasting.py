from decimal import Decimal

import pytest

from apps.ministry.review.editions.pasting import PasteError, as_text, read_pasted
from apps.protocols.editions.files import shipped_editions
from tests.editions.factories import administrator
from tests.editions.writing import Desk, named

TABLES = shipped_editions()["qc-2021"].all_tables()


@pytest.fixture
def desk(client, db):
    client.force_login(user := administrator(language="en"))
    return Desk(client, user)


def paste(desk, table, text):
    page, typed = f"tables/{table}/paste/", {"text": text, "citation": "Test order"}
    before, shown = desk.edition, desk.send(page, **typed)
    assert desk.edition == before
    assert not shown.context["form"].errors
    desk.save(page, shown=shown.context["shown"], **typed)
    return shown


@pytest.mark.parametrize(("language", "mark"), [("fr", ","), ("en", None)])
def test_every_table_reads_back_as_it_is_shown(language, mark):
    for edition in shipped_editions().values():
        for table in filter(lambda table: table.rows, edition.all_tables().values()):
            read = read_pasted(as_text(table, language), table, mark)
            assert {
                code: (row.label, {key: value for key, value in row.figures.items() if value is not None})
                for code, row in read.items()
            } == {code: (row.label, row.values) for code, row in table.rows.items()}


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("diesel\t38", "a line of headings"),
        ("diesel\t38\nethane\t17", "“diesel” is not one of this table’s headings"),
        ("Code\tHigher heat value (MJ/L)\ndiesel\t38", "is not one of this table’s headings"),
        ("code;code\na;b", "Two columns"),
        ("heat_value\n38", "No column gives"),
        ("code\theat_value\n\ndiesel\t38\t1", "Line 3: It has 3 cells"),
        ("code\theat_value\ndiesel", "Line 2: It has 1 cells"),
        ("code\theat_value\ndiesel\t38,300", "Line 2: Higher heat value, “38,300” is ambiguous"),
        ("code\theat_value\ndiesel\tabout 38", "is not a number"),
        ("code\theat_value\ndiesel\t38 GJ/t", "is in “GJ/kL”"),
        ("code\theat_value\nlignite\t16", "is in “GJ/t”"),
        ("code\theat_value\ndeisel\t38", "This row is new"),
        ("code\theat_value\ndiesel\t38\ndiesel\t39", "Line 3: This row is already on line 2"),
        ('code\theat_value\n"diesel\t38', "quotation marks"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, mistake):
    with pytest.raises(PasteError) as refusal:
        read_pasted(text, TABLES["1-1"], None)
    assert mistake in refusal.value.mistakes[0].en


def test_only_the_figures_that_change_take_the_citation_and_rows_left_out_stay(desk):
    shown = paste(desk, "G-1", "English\tch4\tn2o\r\ndiesel ENGINE\t0.133\t0.5\r\nPropane engine\t\t\r\n")
    rows = desk.edition.rows("G-1")
    assert rows["diesel"].values == {"co2": Decimal("2.663"), "ch4": Decimal("0.133"), "n2o": Decimal("0.5")}
    assert rows["diesel"].citations == {"co2": "QC.1.7 (1-3)", "ch4": "QC.1.7 (1-3)", "n2o": "Test order"}
    assert rows["propane"] == TABLES["G-1"].rows["propane"]
    assert len(shown.context["kept"]) == 3


def test_what_is_saved_is_what_was_shown(desk):
    page = "tables/A.1/paste/"
    shown = desk.send(page, text="code;gwp\nCH4;25", citation="Test order").context["shown"]
    assert desk.send(page, text="code;gwp\nCH4;250", citation="Test order", shown=shown).status_code == 200
    assert desk.edition.rows("A.1")["CH4"].values["gwp"] == 21
    assert "Line 3" in desk.errors(page, text="code;gwp\nCH4;25\nN2O;-1", citation="Test order")["text"][0]


def test_a_table_is_added_filled_and_removed(desk):
    assert "number" in desk.errors("new-table/", number="1-1", citation="QC.18", **named("Ores", "title"))
    desk.save("new-table/", number="18-1", citation="QC.18", **named("Ores", "title"))
    for name in ("Carbon", "Sulphur"):
        desk.save("tables/18-1/add-column/", unit="t/t", **named(name))
    paste(desk, "18-1", "Français;Anglais;Carbon (t/t);Sulphur\nMinerai riche;Rich ore;0,25;S. O.\n=1+1;<b>;1;2")
    assert desk.edition.rows("18-1")["rich_ore"].values == {"carbon": Decimal("0.25")}
    desk.save("tables/18-1/columns/sulphur/remove/")
    assert desk.edition.rows("18-1")["b"].values == {"carbon": 1}
    desk.save("tables/18-1/remove/")
    assert desk.edition.table("18-1") is None
    assert desk.client.get(desk.url("tables/1-1/remove/")).status_code == 404
