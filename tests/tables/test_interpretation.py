"""What the preview and the trace say of a file, and what is remembered of the answers."""

from tests.protocols.reading_files import run_with_file
from tests.tables.trying import GAS, STACK, YEAR, hourly, monthly

FILE = "Usine fictive\n" + monthly("Date,Quantité (10³ m³),Coût ($)", "{d},{k},1") + "Total,7140,12\n"
FUELS = monthly("Date,Combustible,Volume (Mm3)", "{d},Gaz naturel,{k}", "{d},Propane,{n}")


def test_each_column_and_row_is_accounted_for():
    shown = GAS.preview(FILE).interpretation
    assert [(each.name, each.input, each.unit) for each in shown.columns] == [
        ("A", "start", ""),
        ("B", "quantity", "10³ m³"),
        ("C", "", ""),
    ]
    assert [row.kind for row in shown.rows] == ["title", "header", *["data"] * 12, "left_out"]
    assert [(each.reason.en, each.names) for each in shown.left_out] == [("Totals and averages", ["15"])]
    assert [(each.amount, each.unit, each.converted) for each in shown.sums] == [(7140, "10³ m³", YEAR)]


def test_the_trace_says_the_same():
    summary = run_with_file(GAS.method, GAS.table, FILE, **GAS.inputs).tables[0].summary.en
    for words in ("Columns not used: “Coût ($)”", "Totals and averages, not added: 15", "7,140 10³ m³ = 7,140,000 m³"):
        assert words in summary.replace("\N{NO-BREAK SPACE}", " ")


def test_a_long_file_shows_its_ends_and_its_saved_reference_reads_alike():
    content = "Heures en UTC\n,kg/h\n" + hourly("Date,CO2", "{t},10000", hours=505)
    preview = STACK.preview(content)
    assert len(preview.interpretation.rows) < 30
    assert preview.interpretation.rows[-1].number == 508
    assert STACK.figure(content, **preview.value) == STACK.figure(content) == 5000


def test_each_fuel_or_meter_may_fill_its_own_source():
    assert [each.label.en for each in GAS.preview(FUELS).interpretation.shares] == ["Gaz naturel", "Propane"]
    content = monthly("Date,Four 1 (m³),Four 2 (m³)", "{d},{v},{half}")
    shares = GAS.preview(content).interpretation.shares
    assert [GAS.figure(content, **each.patch) for each in shares] == [YEAR, YEAR // 2]


def test_answers_are_remembered_for_a_file_like_it():
    lasting = GAS.preview(FUELS, **GAS.answered(FUELS, "Only “Gaz", "10³ m³")).lasting
    assert GAS.figure(FUELS, **GAS.recalled(FUELS, lasting)) == YEAR
    assert "units" not in GAS.recalled(FUELS.replace("Mm3", "Mcf"), lasting)


def test_a_unit_is_forgotten_when_a_title_states_another():
    content = monthly("Date,Quantité", "{d},{k}")
    lasting = GAS.preview(content, units={"quantity": "10³ m³"}).lasting
    assert GAS.recalled(content, lasting) == {"units": {"quantity": "10³ m³"}}
    assert GAS.recalled("Quantités en GJ\n" + content, lasting) == {}


def test_an_answer_about_rows_is_not_remembered_and_a_new_label_is_asked_about():
    content = monthly("Date,Usine,Volume (m³)", "{d},A,{half}", "{d},B,{half}")
    lasting = GAS.preview(content, **GAS.answered(content, "All of them"), skip_rows=[2]).lasting
    assert GAS.figure(content, **GAS.recalled(content, lasting)) == YEAR
    changed = content + "2016-05-01,C,7\n"
    assert GAS.preview(changed, **GAS.recalled(changed, lasting)).interpretation.questions


def test_an_editable_row_keeps_a_unit_that_ends_like_the_input_s_own():
    content = monthly("Date,Quantité (thousand m³)", "{d},{k}")
    assert GAS.preview(content).value[0]["quantity"] == "910 thousand m³"
    assert GAS.preview(content.replace("thousand ", "")).value[0]["quantity"] == "910"


def test_a_sum_of_rates_is_shown_with_the_time_of_each():
    quarters = "".join(f"2016-01-01 00:{minute:02},{stack},8000\n" for minute in (0, 15, 30, 45) for stack in "AB")
    (total,) = STACK.preview(f"Date,Stack,CO2 (kg/h)\n{quarters}").interpretation.sums
    assert (total.amount, total.unit, total.duration) == (64_000, "kg/h", "15 min")
    assert (total.converted, total.converted_unit) == (16, "t")
    (total,) = STACK.preview(hourly("Date,CO2 (t/h),Op time", "{t},10,0.5")).interpretation.sums
    assert (total.amount, total.converted) == (480, None)
