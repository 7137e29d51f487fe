import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.support.accounts.models import Invitation, Organization, Role, User
from apps.support.accounts.services import invitations, members
from tests.accounts.factories import PASSWORD, make_member, make_ministry_member
from tests.browser.helpers import click_through, current_code, enter_through, looking, sign_in


@pytest.fixture
def operator(site):
    return Organization.objects.create(kind=Organization.Kind.OPERATOR, name="Usine fictive du Nord")


look = looking("accounts")


def press(page, name):
    click_through(page.get_by_role("button", name=name, exact=True))


def test_a_new_person_signs_up_and_sets_up_a_second_factor(page, site):
    page.goto("/")
    look(page, "welcome")
    click_through(page.get_by_role("link", name="Créer un compte"))
    page.get_by_label("Nom complet").fill("Personne fictive")
    press(page, "Créer le compte")
    expect(page.locator(".error-summary")).to_be_focused()
    look(page, "sign-up")
    page.get_by_label("Adresse courriel").fill("new@example.test")
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    press(page, "Créer le compte")
    page.goto(site.mail("new@example.test")[0].links[0])
    press(page, "Confirmer l’adresse")
    look(page, "home")
    click_through(page.get_by_role("link", name="Personne fictive"))
    click_through(page.get_by_role("link", name="Vérification en deux étapes"))
    click_through(page.get_by_role("link", name="Activer la vérification"))
    page.get_by_label("Mot de passe").fill(PASSWORD)
    press(page, "Continuer")
    look(page, "second-factor")
    page.get_by_label("Code de sécurité").fill(current_code(page.locator("#totp-key").inner_text()))
    press(page, "Activer")
    expect(page.locator(".recovery-codes li")).to_have_count(10)
    look(page, "recovery-codes")


@pytest.mark.exhaustive
@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_the_administration_pages_are_accessible(open_page, operator, site, language, phone):
    official = make_ministry_member(Role.ADMINISTRATOR, language=language)
    colleague = make_member(operator, Role.ADMINISTRATOR, Role.SIGNATORY)
    members.add_member(colleague, operator, official, Role.ADMINISTRATOR)
    invitations.invite(official, operator, "guest@example.test", [Role.PREPARER], language="fr", now=timezone.now())
    page = open_page(phone=phone)
    page.goto(site.mail("guest@example.test")[0].links[0])
    look(page, "invitation")
    page.goto(reverse("account_login"))
    look(page, "sign-in")
    sign_in(page, official)
    for name, arguments in {
        "profile": [],
        "members": [operator.pk],
        "invite": [operator.pk],
        "replace_administrator": [operator.pk],
        "people": [],
        "person": [official.public_id],
        "audit_all": [],
    }.items():
        page.goto(reverse(f"accounts:{name}", args=arguments))
        for summary in page.locator("summary").all():
            summary.click()
        look(page, name)


@pytest.mark.parametrize("javascript", [True, False])
def test_nothing_typed_is_lost_to_a_change_of_language_or_an_expired_sign_in(open_page, operator, javascript):
    page, user = open_page(javascript=javascript), make_member(operator, Role.ADMINISTRATOR)
    sign_in(page, user)
    page.goto(reverse("accounts:invite", args=[operator.pk]))
    page.get_by_label("Adresse courriel").fill("guest@example.test")
    page.get_by_role("checkbox", name="Signataire").check()
    press(page, "English")
    page.context.clear_cookies(name="sessionid")
    press(page, "Send the invitation")
    page.get_by_label("Email address").fill(user.email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.get_by_text("Your session had expired")).to_be_visible()
    assert not Invitation.objects.exists()
    enter_through(page.get_by_label("Email address"))
    assert list(Invitation.objects.values_list("email", "roles")) == [("guest@example.test", ["signatory"])]
    assert User.objects.get().language == "en"


def test_a_reload_or_a_return_restores_this_form_only(page, operator):
    page.goto(reverse("account_signup"))
    page.get_by_label("Nom complet").fill("Côté « Nord »")
    page.get_by_label("Mot de passe", exact=True).fill(PASSWORD)
    assert PASSWORD not in page.evaluate("JSON.stringify(sessionStorage)")
    page.reload()
    expect(page.get_by_label("Nom complet")).to_have_value("Côté « Nord »")
    page.goto("/")
    page.go_back()
    expect(page.get_by_label("Nom complet")).to_have_value("Côté « Nord »")
    sign_in(page, make_member(operator, Role.PREPARER))
    expect(page.get_by_role("button", name="Se déconnecter")).to_be_visible()
    assert "Nord" not in page.evaluate("JSON.stringify(sessionStorage)")


def test_a_form_sent_five_times_at_once_runs_once(page, operator, site):
    sign_in(page, make_member(operator, Role.ADMINISTRATOR))
    page.goto(reverse("accounts:invite", args=[operator.pk]))
    page.get_by_label("Adresse courriel").fill("guest@example.test")
    page.get_by_role("checkbox", name="Signataire").check()
    landed = page.evaluate("""() => {
        const body = new FormData(document.getElementById("main-form"));
        return Promise.all([1, 2, 3, 4, 5].map(async () => (await fetch(location, {method: "POST", body})).url));
    }""")
    assert landed == [site.url + reverse("accounts:members", args=[operator.pk])] * 5
    assert len(site.mail("guest@example.test")) == 1
