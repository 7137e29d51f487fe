import pytest
from playwright.sync_api import expect

from tests.accounts.factories import PASSWORD
from tests.browser.helpers import assert_accessible, click_through, screenshot, sign_in
from tests.declarations.factories import make_plant


@pytest.mark.parametrize(
    ("language", "phone", "words"), [("fr", False, "Ajouter une source"), ("en", True, "Add a source")]
)
def test_the_documentation_needs_nothing_from_elsewhere(site, open_page, language, phone, words):
    page, asked = open_page(language=language, phone=phone), []
    page.on("request", lambda request: asked.append(request.url))

    def under_a_strict_policy(route):
        response = route.fetch()
        route.fulfill(response=response, headers=response.headers | {"content-security-policy": "default-src 'self'"})

    page.route("**/api/v1/", under_a_strict_policy)
    page.goto("/api/v1/")
    expect(page.get_by_role("heading", name=words)).to_be_visible()
    assert all(url.startswith(site.url) for url in asked)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate(
        "[...document.querySelectorAll('main a[href^=\"#\"]')].every(a => document.getElementById(a.hash.slice(1)))"
    )
    assert_accessible(page)
    screenshot(page, f"api-docs-{language}")


def test_a_person_makes_a_token_uses_it_and_revokes_it(page):
    sign_in(page, make_plant().preparer)
    main = page.locator("main")
    page.goto("/account/")
    click_through(main.get_by_role("link", name="Jetons d’API"))
    click_through(main.get_by_role("link", name="Créer un jeton"))
    page.get_by_label("Nom du jeton").fill("Système de données")
    page.get_by_label("Lire les établissements").check()
    page.locator("[name=password]").fill(PASSWORD)
    assert_accessible(page)
    screenshot(page, "api-token-form")
    click_through(main.get_by_role("button", name="Créer le jeton"))
    headers = {"Authorization": f"Bearer {page.locator('#secret').input_value()}"}
    assert_accessible(page)
    screenshot(page, "api-token-created")
    assert page.request.get("/api/v1/establishments", headers=headers).json()["count"] == 1
    assert page.request.get("/api/v1/establishments").status == 401
    click_through(main.get_by_role("link", name="Je l’ai copié"))
    assert_accessible(page)
    screenshot(page, "api-tokens")
    click_through(main.get_by_role("link", name="Révoquer"))
    click_through(main.get_by_role("button", name="Révoquer"))
    expect(main).to_contain_text("Révoqué le")
    assert page.request.get("/api/v1/establishments", headers=headers).status == 401
