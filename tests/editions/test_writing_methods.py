from decimal import Decimal

import pytest
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.ministry.review.editions.pieces import Place, items_at
from apps.ministry.review.editions.services.publishing import propose_edition
from apps.protocols.calculate import calculate
from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine.registry import method_in, specs_in
from apps.protocols.engine.sources import calculate_source
from tests.accounts.factories import make_ministry_member
from tests.editions.factories import administrator
from tests.editions.writing import Desk, as_shown, named

pytestmark = pytest.mark.django_db

KEY = "qc18.test_nickel"


@pytest.fixture
def desk(client):
    client.force_login(user := administrator(language="en"))
    return Desk(client, user)


def propose(desk):
    desk.stored.refresh_from_db()
    propose_edition(desk.user, desk.stored, desk.stored.sha256, timezone.now())


def keep(desk, page, **values):
    return desk.send(page, "expected", keep="1", **values)


def test_an_unfinished_method_is_saved_and_cannot_be_proposed_until_its_examples_pass(desk):
    page = desk.write_method("Q * Z")
    assert desk.edition.methods[KEY].steps[0].formula == "Q * Z"
    assert "character 5" in desk.read(page)
    assert "character 5" in desk.read(f"{page}steps/1/")
    assert 'id="propose"' not in desk.read("review/")
    assert "To finish" in desk.read("methods/")
    assert desk.client.get(desk.url(f"{page}try/")).url == desk.url(page)
    with pytest.raises(RefusedError, match="Test nickel"):
        propose(desk)

    desk.save(f"{page}steps/1/", formula="CO2 = Q * 0.5")
    with pytest.raises(RefusedError, match="Test nickel"):
        propose(desk)
    tried = desk.send(f"{page}try/", "expected", **{"inputs.ore": "10"})
    assert tried.context["source"].gases == {"CO2": 5}
    assert not tried.context["expected"]["gas_CO2"].value()
    refused = keep(desk, f"{page}try/", **{"inputs.ore": "10"})
    assert "worked out by hand" in str(refused.context["expected"].errors)
    assert b'value="10"' in refused.content

    assert keep(desk, f"{page}try/", gas_CO2="6", **{"inputs.ore": "10"}).url.endswith("examples/1/")
    assert "CO₂ · The method gives 5 t, not 6 t." in desk.read(page)
    with pytest.raises(RefusedError, match="Test nickel"):
        propose(desk)
    keep(desk, f"{page}examples/1/", gas_CO2="5", **{"inputs.ore": "10"})
    assert "Q * 0.5" in desk.read("review/")
    propose(desk)
    assert desk.client.post(desk.url(f"{page}try/"), {"inputs.ore": "4"}).context["source"].gases == {"CO2": 2}
    assert desk.client.get(desk.url(f"{page}steps/1/")).status_code == 302


def test_a_method_with_a_table_a_choice_a_factor_a_check_and_a_reported_item(desk):
    page = desk.write_method()
    desk.save(f"{page}inputs/add/?kind=table", position="1", **named("Kilns"))
    assert "at least one column" in desk.read(page)
    desk.save(f"{page}inputs/1/add/?kind=choice", options="Sec; Dry\n\nHumide; Wet", **named("Process"))
    desk.save(f"{page}inputs/1/add/?kind=share", symbol="T", default="0,25", **named("Share"))
    desk.save(f"{page}factors/add/", symbol="K", value="8", citation="Test order", **named("Constant"))
    desk.save(f"{page}steps/add/", symbol="S", formula="sum(kilns, T * K * if(process.wet, 2, 1))", position="1")
    desk.save(f"{page}steps/2/", formula="Q * S")
    desk.save(f"{page}checks/add/", when="S > 5", severity="warning", **named("S is {S}", "message"))
    desk.save(f"{page}reported/add/", formula="S / 2", citation="QC.18.2", **named("Half"))
    inputs = {"ore": "10", "kilns": [{"process": "wet"}, {"process": "dry"}]}
    result = calculate_source(KEY, inputs, desk.edition, 2024)
    assert (result.gases, result.protocol, result.reported[0].value) == ({"CO2": 60}, "QC.18", 3)
    assert [finding.message.en for finding in result.findings] == ["S is 6"]

    desk.save(f"{page}inputs/1-2/remove/")
    assert method_in(desk.edition, KEY) is None
    assert "“T”" in desk.read(page)


@pytest.mark.parametrize(
    ("page", "values", "field"),
    [
        ("steps/1/", {"formula": "min(Q, 0,1 * Q)"}, "formula"),
        ("steps/1/", {"label_fr": "Seulement en français"}, "label_en"),
        ("inputs/add/?kind=number", named("Ore"), "name"),
        ("inputs/1/", {"plausible_low": "1"}, "plausible_high"),
        ("inputs/1/", {"default": "1,234"}, "default"),
        ("inputs/add/?kind=choice", named("Kind") | {"options": "Sec"}, "options"),
        ("copy/", {"code": "qc1.steam"}, "code"),
        ("copy/", {"code": "Nickel / cuivre"}, "code"),
    ],
)
def test_what_could_be_misread_is_asked_at_its_field(desk, page, values, field):
    assert list(desk.errors(desk.write_method() + page, **values)) == [field]


def test_a_formula_is_shown_as_mathematics_or_with_its_mistake_and_is_not_saved(desk):
    page = desk.write_method() + "steps/add/"
    shown = desk.send(page, formula="(Q + 1) / 2", preview="1")
    assert b"<mfrac>" in shown.content
    assert not shown.context["form"].errors
    assert b"character" in desk.send(page, formula="Q * (2", preview="1").content
    assert len(desk.edition.methods[KEY].steps) == 1


def test_an_open_page_follows_its_piece_if_it_moves_and_is_told_if_it_changed(desk):
    page = desk.write_method()
    changing, removing = desk.url(f"{page}steps/1/"), desk.url(f"{page}steps/1/remove/")
    change, removal = (as_shown(desk.client.get(url).context["form"]) for url in (changing, removing))
    desk.save(f"{page}steps/add/", symbol="A", formula="1", position="1")
    desk.client.post(changing, change | {"formula": "Q * A"})
    assert b"Someone changed this" in desk.client.post(removing, removal).content
    assert [step.formula for step in desk.edition.methods[KEY].steps] == ["1", "Q * A"]


def test_a_distributor_s_method_must_give_its_litres(desk):
    page = desk.write_method("Q * 2")
    desk.save(f"{page}details/", category="fuel_distribution")
    keep(desk, f"{page}try/", gas_CO2="20", **{"inputs.ore": "10"})
    assert "litres of fuel distributed" in desk.read(page)
    with pytest.raises(RefusedError, match="Test nickel"):
        propose(desk)
    declared = DeclarationFile(report_year=2025, sources=[Source(method=KEY, inputs={"ore": "10"})])
    assert any("no litres" in found.message.en for found in calculate(declared, desk.edition).findings)
    desk.save(f"{page}steps/add/", symbol="V", unit="kL", emits="distributed_litres", formula="Q")
    propose(desk)
    result = calculate_source(KEY, {"ore": "10"}, desk.edition, 2025)
    assert (result.category, result.distributed_litres) == ("fuel_distribution", 10000)
    assert not any("no litres" in found.message.en for found in calculate(declared, desk.edition).findings)


@pytest.mark.parametrize(
    ("values", "category"),
    [({"protocol": "QC.27"}, "mobile_equipment"), ({"category": "imported_electricity"}, "imported_electricity")],
)
def test_a_method_s_kind_of_source_is_chosen_or_follows_its_protocol(desk, values, category):
    desk.save(f"{desk.write_method()}details/", **values)
    assert calculate_source(KEY, {"ore": "10"}, desk.edition, 2025).category == category


def test_a_method_is_copied_changed_retired_and_restored(desk):
    desk.save("methods/general.carbonates/copy/", protocol="QC.26", code="qc26.glass", usual=["cement"])
    copy = desk.edition.methods["qc26.glass"]
    assert (copy.title.en, copy.sectors["cement"]) == ("Carbonates used (copy)", "usual")
    assert "Its examples pass" in desk.read("methods/qc26.glass/")
    desk.save("methods/general.carbonates/steps/1/", formula="sum(materials, M)")
    assert "A worked example fails" in desk.read("methods/general.carbonates/")
    desk.save("methods/qc1.steam/rewrite/")
    assert "build on it, and go with it: QC.4" in desk.read("methods/qc1.carbon_content/retire/")
    desk.save("methods/qc1.carbon_content/retire/")
    assert method_in(desk.edition, "qc1.carbon_content") is None
    assert "Retired" in desk.read("review/")
    for key in ("general.carbonates", "qc1.steam", "qc1.carbon_content"):
        desk.save(f"methods/{key}/restore/")
    desk.save("methods/qc26.glass/retire/")
    assert desk.edition.methods == {}


def test_an_equation_takes_a_formula_in_its_own_symbols(desk):
    page, cited = "equations/1-9/change/", {"citation": "Test order"}
    assert "character 7" in desk.errors(page, formula="Q_s * Z", **cited)["formula"][0]
    assert "citation" in desk.errors(page, formula="Q_s * R")
    desk.save(page, formula="CO_2 = Q_s * R * 0.9", **cited)
    assert desk.edition.equations["1-9"].formula == "Q_s * R * 0.9"
    assert "Test order" in desk.read("equations/")
    desk.save("equations/1-9/restore/")
    assert desk.edition.equations == {}


def test_a_solid_fuel_is_added_then_barred_from_a_method(desk):
    row = {"code": "pellets", "citation": "Test order", **named("Pellets")}
    assert "units_heat_value" in desk.errors("tables/1-1/add/", values_heat_value="20", **row)
    desk.save("tables/1-1/add/", values_heat_value="20", units_heat_value="GJ/t", **row)
    desk.save("tables/1-3/add/", values_co2="100", values_ch4="1", values_n2o="2", **row)
    fuel = {"heat_value": "1-1/pellets", "co2": "1-3/pellets", "other_gases": "1-3/pellets", **row}
    assert "heat_value" in desk.errors("fuels/add/", state="gas", **fuel)
    desk.save("fuels/add/", state="solid", **fuel)
    desk.save("uses/add/", **named("Greenhouses"))
    assert "greenhouses" in desk.edition.all_uses()
    assert "Pellets" in desk.read("fuels/")
    desk.save("tables/1-1/rows/pellets/remove/")
    assert "pellets" in desk.edition.rows("1-1")

    def burn():
        return calculate_source("qc1.default_heat_value", {"fuel": "pellets", "quantity": "10"}, desk.edition, 2024)

    assert burn().gases == {"CO2": 20, "CH4": Decimal("0.0002"), "N2O": Decimal("0.0004")}
    limit = {"methods": ["qc1.default_heat_value"], "fuels": ["pellets"], "barred_to": "everyone", "rank": "15"}
    desk.save("eligibility/add/", citation="Test order", **limit, **named("Not this", "message"))
    assert [found.message.en for found in burn().findings if found.severity == "breach"] == ["Not this"]
    assert "Only for these fuels: Pellets" in desk.read("eligibility/")
    desk.save("eligibility/not_this/retire/")
    desk.save("fuels/diesel/retire/")
    assert desk.edition.eligibility == {}
    assert "diesel" not in desk.edition.all_fuels()


@pytest.mark.exhaustive
def test_saving_any_form_untouched_changes_nothing(desk):
    """So no form drops or rewrites what it does not show. One piece of each shape stands for the others."""
    edition, pages = desk.edition, {}
    for key, spec in specs_in(edition).items():
        pages.setdefault(
            tuple(name for name in spec.__struct_fields__ if getattr(spec, name)), f"methods/{key}/details/"
        )
        lists = [Place(piece) for piece in ("inputs", "factors", "steps", "checks", "reported")]
        lists += [Place("inputs", (rank,)) for rank, item in enumerate(spec.inputs, 1) if item.inputs]
        for among in lists:
            for rank, item in enumerate(items_at(spec, among), 1):
                item = item[1] if among.piece == "factors" else item
                shape = (getattr(item, "type", ""), *(name for name in item.__struct_fields__ if getattr(item, name)))
                pages.setdefault(shape, f"methods/{key}/{among.piece}/{among.child(rank)}/")
    rows = [f"eligibility/{key}/change/" for key in edition.all_eligibility()]
    for page in [*pages.values(), *rows, "uses/cement/change/"]:
        desk.save(page)
        assert desk.edition == edition, page


def test_only_the_regime_s_administrators_reach_the_editor(desk, client):
    method = "methods/general.carbonates/"
    pages = ["methods/", "new-method/", "fuels/", "fuels/add/", "fuels/diesel/retire/", "fuels/diesel/restore/"]
    pages += ["equations/", "equations/1-9/change/", "eligibility/", "new-table/", "tables/1-1/paste/"]
    pages += [method + rest for rest in ("", "details/", "copy/", "try/", "examples/1/", "inputs/1/add/", "steps/add/")]
    pages += [f"{method}steps/1/", f"{method}steps/1/remove/", "methods/qc1.steam/rewrite/", "tables/1-1/title/"]
    client.force_login(make_ministry_member())
    assert {send(desk.url(page)).status_code for page in pages for send in (client.get, client.post)} == {404}
    client.force_login(desk.user)
    assert {client.get(desk.url(page)).status_code for page in pages} == {200}
