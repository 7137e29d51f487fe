"""A form that saves as it is typed makes no false conflict, hides no true one, and lets no wrong value count."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import Draft, DraftSource
from apps.declarations.services import drafts, sources
from apps.support.accounts.models import AuditEvent
from tests.declarations.factories import GAS, content_of, make_plant
from tests.declarations.open_form import OpenForm, is_saved
from tests.declarations.test_pages import url
from tests.plant.pages import OpenSheet, tree, words
from tests.plant.test_fuel_sheet import CHOICES, YEAR_OF_BOILER, inputs_of, months

QUANTITY = "inputs.quantity"


@pytest.fixture
def plant(db, client):
    plant = make_plant()
    client.force_login(plant.signatory)
    return plant


@pytest.fixture
def source(plant):
    return plant.add(plant.start())


def form_of(client, source):
    return OpenForm(client, url("edit_source", source.draft, source))


def codes_of(source):
    return {found.code for found in content_of(source.draft.declaration).result.findings if found.blocks}


def test_many_saves_of_one_page_are_no_conflict_and_one_line_of_each_log(client, source):
    form = form_of(client, source)
    assert all(is_saved(form.type({QUANTITY: text})) for text in ("7", "74", "742 000"))
    assert inputs_of(source) == GAS | {"quantity": "742000"}
    assert (AuditEvent.objects.filter(action="source.changed").count(), source.draft.changes.count()) == (1, 2)


def test_a_tab_that_changes_nothing_does_not_outdate_another(client, source):
    idle, busy = form_of(client, source), form_of(client, source)
    idle.type({})
    assert is_saved(busy.type({QUANTITY: "5"}))


def test_only_a_persons_own_save_replaces_a_colleagues_and_only_once_told(plant, client, source):
    form = form_of(client, source)
    form.type({QUANTITY: "1"})
    sources.save_source(plant.preparer, source, None, timezone.now(), inputs=GAS | {"quantity": "2"})
    assert not is_saved(form.type({QUANTITY: "3"}))
    form.show(form.press())
    assert (is_saved(form.type({QUANTITY: "33"})), inputs_of(source)["quantity"]) == (False, "2")
    form.press()
    assert inputs_of(source)["quantity"] == "33"


def test_a_form_sent_again_by_the_browser_does_not_undo_a_later_save(client, source):
    form = form_of(client, source)
    first = form.values | {QUANTITY: "1", "_inputs_action": "update"}
    form.show(client.post(form.address, first))
    form.values[QUANTITY] = "2"
    form.press()
    assert (b'id="conflict"' in client.post(form.address, first).content, inputs_of(source)["quantity"]) == (True, "2")


def test_two_parts_of_a_draft_are_typed_side_by_side_and_one_part_is_not(plant, client):
    declaration = plant.draft(1000, year=2021)
    notes, captured, stale = (OpenForm(client, url(name, declaration)) for name in ("notes", "sections", "notes"))
    for text in ("2", "25"):
        assert is_saved(notes.type({"about-notes": text}))
        assert is_saved(captured.type({"inputs.captured.0.tonnes": text}))
    assert not is_saved(stale.type({"about-notes": "Mine"}))
    assert (Draft.objects.get().notes, Draft.objects.get().sections) == ("25", {"captured": [{"tonnes": "25"}]})


def test_a_justification_given_through_a_program_is_not_overwritten_unseen(plant, client):
    source = plant.add(declaration := plant.start(), inputs={"fuel": "diesel", "quantity": "20000"})
    form, name = OpenForm(client, url("findings", declaration)), f"method_not_allowed-{source.identity}"
    assert is_saved(form.type({name: "No"}))
    drafts.justify(
        plant.preparer, declaration, {(str(source.identity), "method_not_allowed"): "Theirs"}, timezone.now()
    )
    assert not is_saved(form.type({name: "No analysis"}))


def test_an_unreadable_value_is_kept_named_at_once_and_on_return_and_blocks(client, source):
    answer = form_of(client, source).type({QUANTITY: "12 0"})
    assert (answer.get("data-invalid"), "« 12 0 » n’est pas un nombre" in answer.text_content()) == (QUANTITY, True)
    again = form_of(client, source)
    assert (again.values[QUANTITY], "pas un nombre" in words(again.response, "inputs-summary")) == ("12 0", True)
    assert "invalid_input" in codes_of(source)


def test_blanks_are_not_complained_of_while_typing(plant, client):
    answer = form_of(client, plant.add(plant.start(), inputs={})).type({QUANTITY: "12"})
    assert (answer.get("data-invalid"), answer.get_element_by_id("typed-checks").text_content().strip()) == ("", "")


def test_a_part_that_is_refused_is_not_called_saved(client, source):
    answer = form_of(client, source).type({"about-name": "", QUANTITY: "5"})
    assert (is_saved(answer), "Nom de la source" in answer.text_content()) == (False, True)
    assert (inputs_of(source)["quantity"], source.name) == ("5", "Boiler")


def test_a_number_cut_short_by_a_lost_page_blocks_until_someone_saves_it(client, source):
    form = form_of(client, source)
    assert "74" not in form.type({QUANTITY: "74"}, typing=QUANTITY).get_element_by_id("typed-checks").text_content()
    assert codes_of(source) == {"typing_interrupted"}
    form.type({})
    assert codes_of(source) == set()
    form.type({QUANTITY: "742"}, typing=QUANTITY)
    again = form_of(client, source)
    assert "« 742 » était en cours" in words(again.response, "inputs-summary")
    again.press()
    assert codes_of(source) == set()


def test_a_section_cut_short_blocks_and_saving_the_notes_does_not_clear_it(plant, client):
    declaration, name = plant.draft(1000, year=2021), "inputs.captured.0.tonnes"
    row = {"inputs.captured.0.operation": "stored", "inputs.captured.0.site": "A", name: "2"}
    OpenForm(client, url("sections", declaration)).type(row, typing=name)
    OpenForm(client, url("notes", declaration)).type({"about-notes": "Hello"})
    assert not content_of(declaration).result.can_submit
    OpenForm(client, url("sections", declaration)).press()
    assert content_of(declaration).result.can_submit


def test_a_cell_of_the_sheet_cut_short_is_told_to_the_next_page_only(client, source):
    declaration = source.draft.declaration
    sheet = OpenSheet(client, declaration)
    sheet[YEAR_OF_BOILER] = "74"
    sheet.values["_typing"] = sheet.name_of(YEAR_OF_BOILER)
    assert words(sheet.send_live(), "sheet-checks") == ""
    again = OpenSheet(client, declaration)
    assert "« 74 » était en cours" in words(again.response, "sheet-checks")
    assert again.send("next").url == url("sign", declaration)


def test_the_sheet_does_not_call_saved_a_value_that_a_colleague_replaced(plant, client, source):
    sheet = OpenForm(client, reverse("plant:fuel_sheet", args=[source.draft_id]))
    cell = f"{source.identity}.year"
    first = sheet.values[cell]
    sheet.type({cell: "5"})
    sources.save_source(plant.preparer, source, None, timezone.now(), inputs=GAS | {"quantity": "6"})
    assert [is_saved(sheet.type(values)) for values in ({}, {cell: first})] == [True, False]
    assert inputs_of(source)["quantity"] == "6"


def test_the_way_back_beside_save_saves_without_javascript(client, source):
    form = form_of(client, source)
    form.values[QUANTITY] = "beaucoup"
    assert form.press(then="back").request["PATH_INFO"] == url("sources", source.draft)
    assert inputs_of(source)["quantity"] == "beaucoup"


def test_values_kept_over_a_change_of_language_do_not_come_back_after_later_saves(client, source):
    form = form_of(client, source)
    kept = client.post(reverse("ui:language"), form.values | {QUANTITY: "1", "_language": "en"}).url
    OpenForm(client, kept).type({QUANTITY: "2"})
    assert OpenForm(client, kept).values[QUANTITY] == "2"


@pytest.mark.parametrize("name", ["Kiln", "Kiln, renamed"])
def test_going_back_to_the_name_makes_no_second_source(plant, client, name):
    start = url("add_source", plant.start()) + "?method=qc1.default_heat_value"
    form = OpenForm(client, start)
    form.press(name="Kiln")
    back = OpenForm(client, form.address)
    assert back.values["name"] == "Kiln"
    back.press(name=name)
    OpenForm(client, start.replace("default_heat_value", "carbon_content")).press(name=name)
    assert list(DraftSource.objects.values_list("name", "method")) == [(name, "qc1.carbon_content")]


def test_a_source_with_figures_is_not_taken_over_by_its_name(client, source):
    form = OpenForm(client, url("add_source", source.draft) + "?method=qc1.carbon_content")
    assert "déjà une source" in words(form.press(name="Boiler")) or "already has a source" in words(form.response)
    assert (inputs_of(source), DraftSource.objects.count()) == (GAS, 1)


def test_no_page_of_a_signed_in_person_is_stored_by_the_browser(client, source):
    pages = ["/", url("declaration", source.draft), url("sign", source.draft)]
    assert ["no-store" in client.get(page)["Cache-Control"] for page in pages] == [True] * 3


@pytest.mark.parametrize("page", ["edit_source", "source", "findings", "sheet"])
def test_twelve_heat_values_in_another_unit_are_one_warning_mended_in_a_click(plant, client, page):
    inputs = CHOICES | {"periods": months(2016, [1000] * 12, heat_value="38320 MJ/m³")}
    source = plant.add(declaration := plant.start(), "qc1.measured_heat_value", inputs)
    address = {"sheet": reverse("plant:fuel_sheet", args=[declaration.pk]), "findings": url("findings", declaration)}
    form = OpenForm(client, address.get(page) or url(page, declaration, source))
    shown = form.page.xpath("//li[contains(@class, 'finding')] | //*[@id='inputs-summary']//li")
    assert len([each for each in shown if "autres lignes" in each.text_content().lower()]) == len(shown) == 1
    [button] = form.page.xpath("//button[contains(., 'ces 12 valeurs en kJ/m³')]")
    [holder] = button.iterancestors("form")
    client.post(
        holder.get("action") or form.address, dict(holder.form_values()) | {button.get("name"): button.get("value")}
    )
    # 12,000 m³ at 38.32 MJ/m³ is 459.84 GJ, at 49.01 kg/GJ.
    result = content_of(declaration).result.sources[0]
    assert (round(float(result.gases["CO2"]), 3), result.findings) == (22.537, [])
    assert not tree(client.get(form.address)).xpath("//button[contains(., 'kJ/m³')]")


def test_litres_taken_for_kilolitres_are_offered_when_only_the_tonnes_are_in_doubt(plant, client):
    source = plant.add(plant.start(), inputs={"fuel": "diesel", "periods": months(2016, [900000] * 12)})
    assert "12 valeurs en L," in words(form_of(client, source).response, "unit-offers")


def test_typing_does_not_confirm_inputs_against_an_amended_method_and_save_does(client, source):
    edition, form = source.entered_under, form_of(client, source)
    DraftSource.objects.update(entered_under="")
    form.type({QUANTITY: "5"})
    assert DraftSource.objects.get().entered_under == ""
    form.press()
    assert DraftSource.objects.get().entered_under == edition
