from decimal import Decimal

import pytest
from crispy_forms.templatetags.crispy_forms_filters import as_crispy_form
from django import forms
from django.core.cache import cache
from django.test import Client
from django.urls import reverse

from apps.support.accounts.models import User
from tests.accounts.factories import PASSWORD, make_user
from tests.ui.browsing import fields, main_form, submit, switch_language
from tests.ui.urls import saved

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.ui.urls")]
NOTE = 'Côté & Frères « Nord » =1+1 <b>"</textarea></form>'


@pytest.fixture
def user():
    return make_user()


@pytest.fixture
def client(user):
    saved.clear()
    client = Client(enforce_csrf_checks=True)
    client.force_login(user)
    return client


def sign_in(client, page, user):
    return submit(client, page, login=user.email, password=PASSWORD)


def test_changing_language_keeps_every_value_unsaved(client):
    typed = fields(client.get("/sample/a/?year=2024")) | {"amount": "12,5", "note": NOTE, "fuel": "oil"}
    del typed["metered"]
    page = client.post("/language/", typed | {"_language": "en"}, follow=True)
    shown = fields(page)
    assert (shown["amount"], shown["note"].strip(), shown["fuel"]) == ("12,5", NOTE, "oil")
    assert "metered" not in shown
    assert (page["Content-Language"], page.wsgi_request.GET["year"], page.kept["fuel"]) == ("en", "2024", "oil")
    assert saved == []


def test_a_password_is_never_kept(client):
    page = switch_language(client, client.get("/sample/a/"), "en", secret="hidden words")
    assert "hidden words" not in page.text + str(dict(client.session))


def test_a_french_decimal_keeps_its_meaning_in_english(client):
    submit(client, switch_language(client, client.get("/sample/a/"), "en", amount="1,234"))
    assert saved[0]["amount"] == Decimal("1.234")


def test_an_english_comma_is_still_asked_about_in_french(client):
    english = switch_language(client, client.get("/sample/a/"), "en")
    asked = submit(client, switch_language(client, english, "fr", amount="1,234"))
    assert "est ambigu" in asked.text
    assert "est ambigu" in submit(client, asked).text
    assert saved == []


def test_a_language_change_in_another_tab_does_not_reread_a_number(client, user):
    page = client.get("/sample/a/")
    User.objects.filter(pk=user.pk).update(language="en")
    submit(client, page, amount="1,234")
    assert saved[0]["amount"] == Decimal("1.234")


def test_kept_values_still_name_the_revision_that_they_started_from(client):
    page = client.get("/sample/a/")
    saved.append("a colleague's change")
    assert fields(switch_language(client, page, "en"))["revision"] == "r0"


def test_values_survive_a_reload_but_reach_no_other_form_and_do_not_outlive_a_save(client):
    page = switch_language(client, client.get("/sample/a/"), "en", amount="7")
    address = page.wsgi_request.get_full_path()
    assert fields(client.get(address))["amount"] == "7"
    for other in ("/sample/a/", address.replace("/a/", "/b/")):
        assert not fields(client.get(other)).get("amount")
    submit(client, page)
    assert not fields(client.get(address)).get("amount")


@pytest.mark.parametrize(("same_person", "amount"), [(True, "12,5"), (False, None)])
def test_a_post_after_the_sign_in_expired_waits_for_its_author(client, user, same_person, amount):
    page = client.get("/sample/a/")
    client.session.delete()
    login = submit(client, page, amount="12,5")
    assert "Votre session a expiré" in login.text
    again = sign_in(client, login, user if same_person else make_user())
    assert (again.wsgi_request.path, fields(again).get("amount"), saved) == ("/sample/a/", amount, [])


def test_a_form_outlives_a_new_sign_in_in_another_tab(client, user):
    page = client.get("/sample/a/")
    client.session.delete()
    sign_in(client, client.get("/account/login/"), user)
    again = submit(client, page, amount="12,5")
    assert (fields(again)["amount"], saved) == ("12,5", [])
    submit(client, again)
    assert saved[0]["amount"] == Decimal("12.5")


def test_htmx_is_sent_to_sign_in_as_a_whole_page(client):
    typed = fields(client.get("/sample/a/"))
    client.session.delete()
    assert client.post("/sample/a/", typed, headers={"HX-Request": "true"})["HX-Redirect"].startswith("/account/login/")


def test_a_post_that_we_did_not_serve_is_refused(client):
    response = client.post("/sample/a/", {"amount": "1", "_stamp": "made:up"})
    assert (response.status_code, "n’a pas pu être envoyé" in response.text) == (403, True)


def test_a_double_click_saves_once_and_a_second_visit_saves_again(client):
    page = client.get("/sample/a/")
    answers = [submit(client, page, amount="1").redirect_chain for _ in range(2)]
    assert (answers, len(saved)) == ([[("/", 302)]] * 2, 1)
    submit(client, client.get("/sample/a/"), amount="1", revision="r0")
    assert len(saved) == 2


def test_a_repeat_waits_for_the_request_under_way(client, monkeypatch):
    page, keys = client.get("/sample/a/"), []
    monkeypatch.setattr(cache, "add", lambda key, *_: keys.append(key))
    monkeypatch.setattr("apps.support.ui.keeping.repeats.time.sleep", lambda _: cache.set(keys[0], "/?first"))
    assert (submit(client, page, amount="1").redirect_chain, saved) == ([("/?first", 302)], [])


def test_errors_are_summarized_and_linked_to_their_field(client):
    form = main_form(submit(client, client.get("/sample/a/"), amount="abc"))
    assert form.xpath(".//div[@class='error-summary']//a/@href") == ["#id_amount"]
    assert form.inputs["amount"].get("aria-describedby") == "id_amount_error"
    assert "n’est pas un nombre" in form.get_element_by_id("id_amount_error").text_content()


def test_enter_presses_the_form_s_own_button_and_the_language_button_sends_the_same_form(client):
    page = main_form(client.get("/sample/a/")).getroottree()
    buttons = page.xpath("//form[@id='main-form']//button | //button[@form='main-form']")
    assert [button.text for button in buttons] == ["Enregistrer", "English"]


def test_a_hint_stays_text():
    class Quoting(forms.Form):
        name = forms.CharField(help_text="<b>Côté</b>")

    assert "&lt;b&gt;Côté&lt;/b&gt;" in as_crispy_form(Quoting())


@pytest.mark.parametrize(("typed_in", "then", "shown"), [("fr", "en", "1.234"), ("en", "fr", "1,234")])
def test_a_method_s_form_keeps_a_number_s_meaning_and_replays_no_button(client, typed_in, then, shown):
    page = client.get(reverse("reference:calculator", args=["qc1.default_heat_value"], query={"year": 2024}))
    typed = {"inputs.fuel": "natural_gas", "inputs.quantity": "1,234", "_inputs_action": "update"}
    again = switch_language(client, switch_language(client, page, typed_in), then, **typed)
    assert (fields(again)["inputs.quantity"], fields(again)["_typed_in"]) == (shown, "en")
    assert again.context["form"].action == ""
