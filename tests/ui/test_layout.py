import pytest
from django.template.loader import render_to_string

from tests.accounts.factories import make_user

pytestmark = pytest.mark.django_db


def test_french_comes_first_whatever_the_browser_asks(client):
    response = client.get("/", headers={"Accept-Language": "en-CA"})
    assert "Déclarez les émissions" in response.text
    assert response["Content-Language"] == "fr"


def test_a_visitor_chooses_english(client):
    response = client.post("/language/", {"_language": "en", "_page": "/?a=1"}, follow=True)
    assert response.redirect_chain == [("/?a=1", 302)]
    assert "Report your establishment" in response.text


def test_a_signed_in_choice_is_saved(client):
    user = make_user()
    client.force_login(user)
    client.post("/language/", {"_language": "en"})
    user.refresh_from_db()
    assert user.language == "en"
    assert "Sign out" in client.get("/").text


def test_a_choice_made_just_before_signing_in_holds(client):
    client.post("/language/", {"_language": "en"})
    user = make_user(language="fr")
    client.force_login(user)
    assert "Sign out" in client.get("/").text
    user.refresh_from_db()
    assert user.language == "en"


@pytest.mark.parametrize("page", ["//elsewhere.example.test/", "https://elsewhere.example.test/", "account_login"])
def test_the_language_switch_stays_on_this_site(client, page):
    assert client.post("/language/", {"_language": "en", "_page": page}).url == "/"


def test_an_unknown_address_gets_our_own_page(client):
    response = client.get("/nowhere/")
    assert (response.status_code, "Page introuvable" in response.text) == (404, True)


@pytest.mark.parametrize("status", [400, 500])
def test_failure_pages_need_no_request(status):
    assert "Aller à l’accueil" in render_to_string(f"{status}.html")
