import pytest
from playwright.sync_api import expect

from tests.browser.helpers import assert_accessible, click_through, enter_through, screenshot

CARBON = "/reference/calculator/qc1.carbon_content/?year=2016"
QUARTERS = "".join(f"2016-{month:02}-01\t100\n" for month in (1, 4, 7, 10))


def control(page, path):
    return page.locator(f'[name="inputs.{path}"]')


def paste(cell, text):
    cell.focus()
    cell.evaluate(
        """(cell, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )


def choose_heavy_oil(page):
    page.goto(CARBON)
    control(page, "fuel").select_option("heavy_fuel_oil")
    control(page, "use").select_option("industrial")


def press_enter(page, path):
    enter_through(control(page, path))


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_the_reference_is_accessible_and_fits_the_screen(open_page, language, phone):
    page = open_page(language=language, phone=phone)
    for path in [
        "",
        "protocols/qc-1/",
        "methods/qc1.carbon_content/",
        "editions/qc-2016/",
        "editions/qc-2016/fuels/",
        "editions/qc-2016/tables/1-3/",
        "readings/",
        "calculator/",
        "calculator/qc1.continuous_monitoring/",
    ]:
        page.goto(f"/reference/{path}")
        screenshot(page, f"reference-{path.replace('/', '-')}{language}")
        assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


@pytest.mark.parametrize(("language", "phone", "tonnes"), [("fr", False, "1 172,480"), ("en", True, "1,172.480")])
def test_a_pasted_block_is_calculated_with_its_trace(open_page, language, phone, tonnes):
    page = open_page(language=language, phone=phone)
    choose_heavy_oil(page)
    paste(control(page, "periods.0.start"), QUARTERS)
    press_enter(page, "periods.0.start")
    expect(page.locator(".error-summary")).to_be_visible()
    screenshot(page, f"calculator-errors-{language}")
    assert_accessible(page)

    paste(control(page, "periods.0.carbon_content"), "0,8\n" * 4)
    press_enter(page, "periods.0.start")
    # Equation 1-6: 400 kL × 0.8 t/kL × 3.664.
    expect(page.locator(".amounts tbody tr").first).to_contain_text(tonnes)
    screenshot(page, f"calculator-result-{language}")
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    page.locator(".amounts a").first.click()
    expect(page.locator(".trace-step:target")).to_contain_text("1-6")


def test_a_choice_updates_the_fields_in_place_and_keeps_what_is_typed_meanwhile(page):
    page.goto(CARBON)
    held = []
    page.route(f"**{CARBON.partition('?')[0]}*", lambda route: held.append(route))
    with page.expect_request(lambda request: request.method == "POST"):
        control(page, "fuel").select_option("natural_gas")
    quantity = control(page, "periods.0.quantity")
    quantity.press_sequentially("12")
    held[0].continue_()

    expect(control(page, "periods.0.molecular_weight")).to_be_visible()
    expect(quantity).to_be_focused()
    page.keyboard.type("3")
    expect(quantity).to_have_value("123")
    expect(page.locator(".entry-grid th", has_text="Quantité brûlée")).to_contain_text("m³")
    expect(page.get_by_role("button", name="Mettre à jour")).to_have_count(0)


def test_a_block_longer_than_the_grid_adds_its_rows(page):
    page.goto(CARBON)
    paste(control(page, "periods.0.quantity"), "\n".join(f"{number},5" for number in range(1, 13)))
    expect(control(page, "periods.11.quantity")).to_have_value("12,5")
    expect(control(page, "periods.11.start")).to_have_value("")

    page.get_by_role("button", name="Retirer (Périodes de mesure, ligne 1)").click()
    expect(control(page, "periods.0.quantity")).to_have_value("2,5")
    page.get_by_role("button", name="Ajouter des lignes (Périodes de mesure)").click()
    expect(control(page, "periods.13.start")).to_be_focused()


def test_a_change_of_language_keeps_added_rows_and_the_meaning_of_a_comma(page):
    choose_heavy_oil(page)
    page.get_by_role("button", name="Commencer avec 12 mois (Périodes de mesure)").click()
    control(page, "periods.11.quantity").fill("1,234")
    click_through(page.get_by_role("button", name="English"))

    expect(page.locator("html")).to_have_attribute("lang", "en-CA")
    expect(control(page, "periods.11.start")).to_have_value("2016-12-01")
    expect(control(page, "periods.11.quantity")).to_have_value("1.234")
    expect(control(page, "use")).to_have_value("industrial")


def test_the_fields_follow_a_choice_that_a_reload_puts_back(page):
    page.goto(CARBON)
    control(page, "fuel").select_option("natural_gas")
    expect(control(page, "use")).to_be_visible()
    page.reload()
    expect(control(page, "periods.0.molecular_weight")).to_be_visible()


def test_scrolling_over_a_number_leaves_it_alone(page):
    page.goto(CARBON)
    quantity = control(page, "periods.0.quantity")
    quantity.fill("12")
    quantity.hover()
    page.mouse.wheel(0, 120)
    quantity.press("ArrowUp")
    expect(quantity).to_have_value("12")


def test_a_failed_update_says_so_and_offers_the_button(page, faults):
    page.goto(CARBON)
    page.route(f"**{CARBON.partition('?')[0]}*", lambda route: route.abort())
    control(page, "periods.0.quantity").fill("12")
    control(page, "fuel").select_option("natural_gas")

    expect(page.locator(".inputs-status")).to_contain_text("n’ont pas pu être mis à jour")
    expect(page.get_by_role("button", name="Mettre à jour (Combustible)")).to_be_visible()
    expect(control(page, "periods.0.quantity")).to_have_value("12")
    faults.clear()


def test_the_calculator_works_without_javascript(open_page):
    page = open_page(javascript=False)
    page.goto(CARBON)
    control(page, "fuel").select_option("heavy_fuel_oil")
    screenshot(page, "calculator-no-script")
    click_through(page.get_by_role("button", name="Mettre à jour (Combustible)"))
    control(page, "use").select_option("industrial")
    click_through(page.get_by_role("button", name="Commencer avec 4 trimestres (Périodes de mesure)"))
    for row in range(4):
        control(page, f"periods.{row}.quantity").fill("100")
        control(page, f"periods.{row}.carbon_content").fill("0,8")
    press_enter(page, "periods.0.quantity")
    expect(page.locator(".amounts tbody tr").first).to_contain_text("1 172,480")
