"""One sheet with several fuels or meters."""

import pytest
from django.utils import timezone

from apps.declarations.services.sources import remove_source
from tests.declarations.factories import content_of
from tests.imports.files import THREE_FUELS, monthly
from tests.imports.pages import follow, force_confirm, main_of, press, questions, texts, upload
from tests.imports.test_questions import GAS

pytestmark = pytest.mark.django_db

BY_ROW = monthly("Date,Fuel,Quantity,Unit", "Natural gas,100000,m3", "Diesel,2000,L", "Propane,500,L")
METERS = monthly("Date,Meter,Volume (m3)", "East,100", "West,30")


@pytest.fixture
def source(plant):
    return plant.add(plant.start(), inputs=GAS)


def sharing_form(client, page):
    return client.get(
        main_of(page).xpath(".//a[contains(@href, '/sources/') and contains(@href, '/imports/')]/@href")[0]
    )


def burnt(declaration):
    return {each.name: [fuel.quantity for fuel in each.fuels] for each in content_of(declaration).result.sources}


@pytest.mark.parametrize("content", [THREE_FUELS, BY_ROW], ids=["a column each", "a column of fuels"])
def test_fuels_go_to_the_sources_that_burn_them_and_to_a_new_one(client, plant, source, content):
    declaration = source.draft.declaration
    plant.add(declaration, inputs={"fuel": "diesel"}, name="Generator")
    page = press(client, sharing_form(client, upload(client, source, content)), "Continue", name_2="Heaters")
    assert questions(page) == ["Fuel"]
    assert "open questions" in force_confirm(client, page).text
    assert burnt(declaration) == {"Boiler": [], "Generator": []}
    page = press(client, page, "Propane")
    while questions(page):
        page = press(client, page, "Industrial")
    assert "Boiler, Generator, Heaters" in press(client, page, "Import into the 3 sources").text
    assert burnt(declaration) == {"Boiler": [1_200_000], "Generator": [24], "Heaters": [6]}
    assert [each.documents.get().original_of for each in declaration.draft.sources.all()] == [["periods"]] * 3


def test_a_source_takes_one_part_and_none_of_another_declaration(client, plant, source):
    form, own = sharing_form(client, upload(client, source, METERS)), str(source.identity)
    foreign = str(plant.add(plant.start(2015)).identity)
    for first, second, words in [
        (own, own, "already chosen"),
        ("none", "none", "at least one"),
        (own, foreign, "valid choice"),
    ]:
        assert words in press(client, form, "Continue", source_0=first, source_1=second).text


def test_the_order_of_dates_is_answered_once_and_the_meters_are_shared_alike_next_year(client, plant, source):
    def meters(year):
        days = [f"01/{month:02}/{year}" for month in range(1, 13)]
        return "\n".join(["Date,Meter,Volume (m3)", *(f"{day},East,100\n{day},West,30" for day in days)])

    dryer = plant.add(source.draft.declaration, inputs=GAS, name="Dryer")
    form = sharing_form(client, press(client, upload(client, source, meters(2016)), "Day"))
    page = press(client, form, "Continue", source_0=dryer.identity, source_1=source.identity)
    press(client, page, "Import")
    assert burnt(source.draft.declaration) == {"Boiler": [360], "Dryer": [1200]}

    later = plant.start(2017)
    for each in (dryer, source):
        again = plant.add(later, inputs=GAS, name=each.name)
        again.identity = each.identity
        again.save()
    page = upload(client, again, meters(2017) + "\n01/12/2017,North,7")
    assert texts(page, ".//nav/ul/li")[-1] == "North Not imported"
    press(client, page, "Import")
    assert burnt(later) == {"Boiler": [360], "Dryer": [1200]}

    page = press(client, sharing_form(client, upload(client, again, meters(2017))), "Do not share")
    press(client, page, "Import")
    assert burnt(later)["Boiler"] == [1560]


def test_a_source_removed_meanwhile_stops_the_import_until_its_part_goes_elsewhere(client, plant, source):
    dryer = plant.add(source.draft.declaration, inputs=GAS, name="Dryer")
    form = sharing_form(client, upload(client, source, METERS))
    page = press(client, form, "Continue", source_0=source.identity, source_1=dryer.identity)
    remove_source(plant.preparer, dryer, timezone.now())
    page = press(client, page, "Import")
    assert "removed in the meantime" in page.text
    assert burnt(source.draft.declaration) == {"Boiler": []}
    page = press(client, follow(client, page, "Change where each part goes"), "Continue", source_1="none")
    press(client, page, "Import")
    assert burnt(source.draft.declaration) == {"Boiler": [1200]}
