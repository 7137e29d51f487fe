"""The fuel sheet edits the same sources as their own forms, and loses nothing of them."""

from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.services import drafts, sources
from apps.plant.projection import project
from apps.plant.samples import samples_due
from apps.plant.sheet.parts import days_of_month
from apps.protocols.engine.months import MONTHS
from tests.declarations.factories import GAS, content_of
from tests.plant.pages import OpenSheet, tick, url, words

CHOICES = {name: value for name, value in GAS.items() if name != "quantity"}
DIESEL = {"fuel": "diesel", "flowmeter": "none"}
YEAR_OF_BOILER = "Boiler, Total de l’année"


def months(year, quantities, **more):
    dates = (days_of_month(year, month) for month in range(1, 13))
    return [
        {"start": start, "end": end, "quantity": str(quantity), **more}
        for (start, end), quantity in zip(dates, quantities, strict=False)
    ]


def inputs_of(source):
    source.refresh_from_db()
    return source.inputs


def test_litres_and_cubic_metres_are_typed_as_billed(plant, client):
    declaration = plant.start(2016)
    plant.add(declaration, inputs=CHOICES)
    tick(client, declaration, emergency_generator={}, mobile={"fuels": ["diesel"]})
    sheet = OpenSheet(client, declaration)
    assert sheet["Génératrice de secours, unité des quantités"] == "L"
    sheet["Boiler, unité des quantités"] = "1000 m³"
    for month in MONTHS:
        sheet[f"Boiler, {month.fr}, Quantité brûlée"] = "100,5"
    sheet["Génératrice de secours, Total de l’année"] = "10 000"
    sheet["Équipements mobiles, Moteur diesel, Carburant consommé"] = "2 000"
    assert sheet.send("next").url == reverse("declarations:sign", args=[declaration.pk])
    co2 = [round(float(source.gases["CO2"]), 2) for source in content_of(declaration).result.sources]
    # 1,206,000 m³ × 0.03832 × 49.01; 10 kL × 38.30 × 69.53; 2 kL × 2.663.
    assert co2 == [2264.94, 26.63, 5.33]
    again = OpenSheet(client, declaration)
    assert (again["Boiler, unité des quantités"], again["Boiler, Mars, Quantité brûlée"]) == ("1000 m³", "100,5")


def test_an_edit_keeps_every_other_value_and_leaves_other_sources_alone(plant, client):
    declaration = plant.start(2016)
    rows = [
        {"start": "2015-12-18", "end": "2016-06-17", "quantity": "500", "heat_value": "38.1 MJ/m³", "meter": "A"},
        {"start": "2015-12-18", "end": "2016-06-17", "quantity": "-20", "meter": "A", "estimate": "<b> =1"},
        {"start": "2016-01-01", "end": "2016-01-31", "quantity": "3 GJ", "meter": "B"},
    ]
    inputs = CHOICES | {"periods": rows, "ch4_factor": "1.5", "several_meters": True}
    edited = plant.add(declaration, "qc1.measured_heat_value", inputs)
    other = plant.add(declaration, inputs=DIESEL | {"periods": [{"start": "2016-03-04", "quantity": 7}]}, name="Tank")
    sheet = OpenSheet(client, declaration)
    sheet["Boiler, Facture 1, A – Quantité brûlée"] = "600"
    sheet.send()
    assert inputs_of(edited) == inputs | {"periods": [rows[0] | {"quantity": "600"}, *rows[1:]]}
    assert (inputs_of(other)["periods"], other.revision) == ([{"start": "2016-03-04", "quantity": 7}], 0)


def test_a_page_saves_again_and_again_and_can_undo_what_it_saved(plant, client):
    source = plant.add(declaration := plant.start(2016))
    sheet = OpenSheet(client, declaration)
    sheet[YEAR_OF_BOILER] = "2 000 000"
    # 76,640 GJ gives 3,756.126 t of CO₂, 0.074 t of CH₄ and 0.066 t of N₂O.
    assert "3 779" in words(sheet.send_live(), "sheet-total")
    sheet[YEAR_OF_BOILER] = "1 000 000"
    sheet.send_live()
    assert inputs_of(source) == GAS


def test_a_colleagues_save_is_never_overwritten_unseen(plant, client):
    source = plant.add(declaration := plant.start(2016))
    sheet = OpenSheet(client, declaration)
    sources.save_source(plant.preparer, source, None, timezone.now(), inputs=GAS | {"quantity": "5"})
    assert sheet.send().status_code == 302
    sheet[YEAR_OF_BOILER] = "7"
    assert ["Boiler" in words(sheet.send_live(), "conflict") for _ in range(2)] == [True, True]
    sheet.show(sheet.send())
    assert (sheet[YEAR_OF_BOILER], inputs_of(source)["quantity"]) == ("7", "5")
    sheet.send()
    assert inputs_of(source)["quantity"] == "7"


@pytest.mark.parametrize("gone", ["source", "draft"])
def test_figures_typed_for_what_is_gone_are_shown(plant, client, gone):
    source = plant.add(declaration := plant.start(2016))
    sheet = OpenSheet(client, declaration)
    if gone == "source":
        sources.remove_source(plant.preparer, source, timezone.now())
    else:
        drafts.discard_draft(plant.preparer, declaration, timezone.now())
    sheet[YEAR_OF_BOILER] = "424242"
    assert "424242" in words(sheet.send())


def test_a_bad_cell_and_a_missing_month_are_named_and_can_be_answered(plant, client):
    source = plant.add(declaration := plant.start(2016), inputs=CHOICES | {"periods": months(2016, [100] * 11)})
    sheet = OpenSheet(client, declaration)
    sheet["Boiler, Mars, Quantité brûlée"] = "cent"
    sheet.show(sheet.send("next", follow=True))
    assert "Mars, Quantité brûlée : « cent »" in words(sheet.response, "sheet-checks")
    assert sheet.page.xpath("//*[@aria-invalid]/@value") == ["cent"]
    sheet["Boiler, Mars, Quantité brûlée"] = "100"
    sheet.show(sheet.send("next", follow=True))
    sheet.send(*sheet.page.xpath("//button[starts-with(@value, 'accept')]/@value"))
    assert inputs_of(source)["idle_periods"] == [{"start": "2016-12-01", "end": "2016-12-31"}]


def test_the_temperature_of_a_gas_is_never_assumed(plant, client):
    tick(client, declaration := plant.start(2016), natural_gas={"record": "bills"})
    sheet = OpenSheet(client, declaration)
    sheet["Gaz naturel, Total de l’année"] = "1000"
    assert sheet.send("next").url.endswith("check=1")
    assert "volume_conditions_unknown" in {found.code for found in content_of(declaration).result.findings}


def test_many_meters_take_several_pages_that_can_each_be_sent(plant, client):
    tick(client, declaration := plant.start(2016), natural_gas={"record": "heat_value", "count": 15})
    first = OpenSheet(client, declaration)
    [onward] = first.page.xpath("//button[starts-with(@value, 'page')]/@value")
    first.show(first.send(onward, follow=True))
    assert first["Gaz naturel 15, Mai, Quantité brûlée"] == ""


def test_the_second_year_opens_on_blanks_with_last_years_units_and_figures(plant, client):
    earlier = plant.start(2015)
    own = {"ch4_factor": "3", "factors_measured_on": "2015-05-01"}
    plant.add(earlier, inputs=DIESEL | own | {"periods": months(2015, ["9 GJ"] * 12), "estimate": "A guess"})
    plant.sign(earlier)
    begin = reverse("plant:begin", args=[plant.establishment.pk])
    opened = client.post(begin, {"year": 2016}, follow=True)
    declaration = plant.establishment.declarations.get(year=2016)
    assert opened.request["PATH_INFO"] == url("fuel_sheet", declaration)
    assert declaration.draft.sources.get().inputs == DIESEL | own
    sheet = OpenSheet(client, declaration)
    assert (sheet["Boiler, unité des quantités"], sheet["Boiler, Mai, Quantité brûlée"]) == ("GJ", "")
    assert (words(opened, "sheet-checks"), words(opened).count("9 GJ")) == ("", 12)
    assert "erreur" not in words(client.get(declaration.get_absolute_url()))
    assert client.post(begin, {"year": 2016}).url == declaration.get_absolute_url()


def test_a_year_under_way_is_projected_by_days_or_by_last_years_months(plant):
    earlier = plant.start(2015)
    plant.add(earlier, inputs=CHOICES | {"periods": months(2015, [3000000, *[100000] * 10, 2000000])})
    before = content_of(earlier)
    plant.sign(earlier)
    declaration = plant.start(2016, from_last_year=True)
    inputs = CHOICES | {"periods": months(2016, [2000000])}
    sources.save_source(plant.preparer, declaration.draft.sources.get(), None, timezone.now(), inputs=inputs)
    # January gives 3,778.137 t. It was half of 2015, and is 31 days of 366.
    by_months, by_days = (project(content_of(declaration), past) for past in (before, None))
    assert [(line.projected, line.reaches) for line in by_months] == [(pytest.approx(7556, abs=2), False)] * 2
    assert [(line.projected, line.reaches) for line in by_days] == [(pytest.approx(44606, abs=2), True)] * 2


def test_samples_fall_due_by_the_intervals_of_qc_1_5_1(plant):
    declaration = plant.start(2016)
    plant.add(declaration, "qc1.measured_heat_value", CHOICES | {"periods": months(2016, [9], heat_value="0.038")})
    plant.add(declaration, "qc1.carbon_content", DIESEL, name="Engine")
    plant.add(declaration, "qc10.spent_liquor", {"months": [{"month": 1, "quantity": "0"}]}, name="Furnace")
    plant.add(declaration, name="Default factors")
    due = samples_due(content_of(declaration), date(2016, 4, 10))
    assert [(each.source, each.due_on, each.missed) for each in due] == [
        ("Furnace", date(2016, 4, 30), 2),
        ("Engine", date(2016, 6, 30), 1),
        ("Boiler", date(2016, 12, 31), 0),
    ]


def test_the_current_year_is_not_told_that_its_last_months_are_missing(plant, client):
    declaration = plant.start(year := timezone.localdate().year)
    plant.add(declaration, inputs=CHOICES | {"periods": months(year, [100000])})
    response = OpenSheet(client, declaration).response
    assert (words(response, "sheet-checks"), "25 000 t" in words(response, "sheet-outlook")) == ("", True)


def test_last_years_bills_and_total_stand_beside_this_years(plant, client):
    earlier = plant.start(2015)
    spans = [("01-01", "03-17"), ("03-18", "09-16"), ("09-17", "12-31")]
    bills = [{"start": f"2015-{a}", "end": f"2015-{b}", "quantity": str(n)} for n, (a, b) in enumerate(spans, 7001)]
    plant.add(earlier, inputs=CHOICES | {"periods": bills})
    plant.sign(earlier)
    declaration = plant.start(2016, from_last_year=True)

    def beside(*labels):
        sheet = OpenSheet(client, declaration)
        names = (sheet.name_of(f"Boiler, {label}") for label in labels)
        return [words(sheet.response, f"{name}.before").removeprefix("2015 – ") for name in names]

    first, second = (f"Facture {number}, Quantité brûlée" for number in (1, 2))
    assert beside(first, second, "Total de l’année") == ["7001 m³", "7002 m³", "21 006 m³"]
    spring = CHOICES | {"periods": [{"start": "2016-03-16", "end": "2016-09-15", "quantity": "1"}]}
    sources.save_source(plant.preparer, declaration.draft.sources.get(), None, timezone.now(), inputs=spring)
    assert beside(first, second) == ["7002 m³", "7003 m³"]


def deliveries(year, count):
    return [{"start": f"{year}-{1 + n // 4:02}-{3 + n % 4 * 7:02}", "quantity": "1"} for n in range(count)]


def form_of(source):
    return reverse("declarations:edit_source", args=[source.draft_id, source.identity])


def test_a_source_that_outgrows_the_sheet_as_it_is_typed_is_saved_to_the_end(plant, client):
    source = plant.add(declaration := plant.start(2016), inputs=DIESEL | {"periods": deliveries(2016, 40)})
    sheet = OpenSheet(client, declaration)
    sheet["Facture 41, premier jour"] = "2016-11-03"
    sheet["Boiler, Facture 41, Quantité brûlée"] = "1"
    sheet.send_live()
    sheet["Boiler, Facture 41, Quantité brûlée"] = "12"
    assert "son propre formulaire" in sheet.send(follow=True).text
    assert inputs_of(source)["periods"][40] == {"start": "2016-11-03", "quantity": "12"}


@pytest.mark.parametrize(
    "inputs",
    [
        {},
        DIESEL | {"periods": [*deliveries(2016, 2), {"start": "2016-05-05"}]},
        CHOICES | {"periods": [{"start": "2016-01-04", "quantity": "x", "meter": f"M{n}"} for n in range(39)]},
    ],
    ids=["no fuel, so no unit", "a bill with no figure", "more cells than a request holds"],
)
def test_what_the_sheet_cannot_show_whole_opens_in_its_own_form(plant, client, inputs):
    source = plant.add(declaration := plant.start(2016), inputs=inputs)
    assert f"{source.identity}.revision" not in client.get(url("fuel_sheet", declaration)).text
    assert client.get(url("next", declaration), follow=True).request["PATH_INFO"] == form_of(source)


def test_a_delivery_whose_quantity_was_forgotten_is_pointed_out(plant, client):
    plant.add(declaration := plant.start(2016), inputs=DIESEL | {"periods": deliveries(2016, 1)})
    sheet = OpenSheet(client, declaration)
    sheet["Facture 2, premier jour"] = "2016-09-09"
    sheet.show(sheet.send("next"))
    assert "La facture 2 a une date" in words(sheet.response, "sheet-alerts")
    assert sheet["Facture 2, premier jour"] == "2016-09-09"
    sheet["Boiler, Facture 2, Quantité brûlée"] = "3"
    assert sheet.send("next").url == reverse("declarations:sign", args=[declaration.pk])


def test_another_fuel_does_not_turn_kilolitres_into_tonnes(plant, client):
    source = plant.add(declaration := plant.start(2016), inputs=DIESEL | {"quantity": "5"})
    sheet = OpenSheet(client, declaration)
    sheet.values[f"{source.identity}-fuel"] = "coal_coke"
    sheet.send()
    assert inputs_of(source)["quantity"] == "5 kL"


def test_a_machine_s_check_names_the_machine(plant, client):
    tick(client, declaration := plant.start(2016), mobile={"fuels": ["diesel", "propane"]})
    sheet = OpenSheet(client, declaration)
    sheet["Équipements mobiles, Moteur diesel, Carburant consommé"] = "2 000"
    assert "Moteur au propane, Carburant consommé" in words(sheet.send_live(), "sheet-checks")


def test_a_table_too_long_for_the_sheet_is_projected_too(plant):
    days = [f"2016-{month:02}-{day:02}" for month, length in [(1, 31), (2, 29), (3, 1)] for day in range(1, length + 1)]
    rows = [{"start": day, "end": day, "quantity": "10000"} for day in days]
    plant.add(declaration := plant.start(2016), inputs=CHOICES | {"periods": rows})
    # 61 days of 366, so 3,660,000 m³, at 1,889.07 t a million.
    assert project(content_of(declaration), None)[0].projected == pytest.approx(6914, abs=2)
