import re

import pytest
from allauth import urls as allauth_urls
from allauth.mfa.models import Authenticator
from django.contrib.auth import get_user
from django.core.management import CommandError, call_command
from django.urls import reverse

from apps.support.accounts.mail import notify
from apps.support.accounts.models import AuditEvent, Organization, Role, User
from apps.support.accounts.roles import is_staff_of
from apps.support.background.models import OutgoingMail
from config.paths import BASE_DIR
from tests.accounts.factories import PASSWORD, add_second_factor, current_code, make_member, make_user

pytestmark = pytest.mark.django_db
NEW = {"password1": "four unrelated fictive words", "password2": "four unrelated fictive words"}


@pytest.fixture
def commit(django_capture_on_commit_callbacks):
    """allauth announces a second factor only once its transaction has committed."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


def sign_in(client, email, password=PASSWORD):
    return client.post(reverse("account_login"), {"login": email, "password": password}, follow=True)


def confirm_password(client, address):
    return client.post(address, {"password": PASSWORD}, follow=True)


def signed_in(client):
    return get_user(client).is_authenticated


def actions():
    return list(AuditEvent.objects.order_by("id").values_list("action", flat=True))


def test_signing_up_needs_the_address_confirmed(client, last_mail):
    client.post("/language/", {"_language": "en"})
    assert "Full name" in client.get(reverse("account_signup")).text
    client.post(reverse("account_signup"), {"name": "Test Person", "email": "New@example.test"} | NEW, follow=True)
    assert not signed_in(client)
    mail = last_mail("new@example.test")
    assert mail.subject == "Confirm your email address"
    assert "new@example.test" in client.get(mail.link).text
    client.post(mail.link, follow=True)
    user = get_user(client)
    assert (user.name, user.email, user.language) == ("Test Person", "new@example.test", "en")
    assert actions() == ["user.created", "user.email_confirmed"]
    assert "no longer works" in client.get(mail.link).text


def test_signing_up_does_not_reveal_who_has_an_account(client, last_mail):
    user = make_user(language="en")
    page = client.post(reverse("account_signup"), {"name": "Other", "email": user.email} | NEW, follow=True)
    assert "Confirmez votre adresse" in page.text
    assert (User.objects.get().name, last_mail(user.email).subject) == (user.name, "You already have an account")


@pytest.mark.parametrize("weak", ["short words", "123456789012345", "password1234", "new@example.test"])
def test_a_weak_password_is_refused(client, weak):
    details = {"name": "Test", "email": "new@example.test", "password1": weak, "password2": weak}
    assert list(client.post(reverse("account_signup"), details).context["form"].errors) == ["password1"]


def test_five_wrong_passwords_lock_that_account_only(client):
    user, other = make_user(), make_user()
    for _ in range(5):
        assert "est incorrect" in sign_in(client, user.email, "wrong").text
    assert "Trop de tentatives" in sign_in(client, user.email).text
    assert not signed_in(client)
    sign_in(client, other.email.upper())
    assert get_user(client) == other


def test_a_reset_link_works_once_and_skips_no_second_factor(client, last_mail):
    user = add_second_factor(make_user(language="en"))
    client.post(reverse("account_reset_password"), {"email": user.email}, headers={"Host": "localhost"}, follow=True)
    mail = last_mail(user.email)
    assert mail.subject == "Reset your password"
    client.post(client.get(mail.link, follow=True).wsgi_request.path, NEW, follow=True)
    assert "ne fonctionne plus" in client.get(mail.link, follow=True).text
    assert (actions(), "password was changed" in last_mail(user.email).body) == (["user.password_reset"], True)
    assert "code de sécurité" in sign_in(client, user.email, NEW["password1"]).text
    assert not signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": current_code()})
    assert signed_in(client)


def test_changing_the_password_and_the_name_is_audited(client):
    user = make_user(name="Before")
    client.force_login(user)
    client.post(reverse("account_change_password"), {"oldpassword": PASSWORD} | NEW)
    page = client.post(reverse("accounts:edit_profile"), {"name": "After", "language": "en"}, follow=True)
    assert "Your details were saved." in page.text
    assert actions() == ["user.password_changed", "user.renamed"]


@pytest.mark.parametrize("kind", Organization.GOVERNMENT_KINDS)
def test_staff_must_set_up_a_second_factor_before_anything_else(client, settings, kind, commit):
    user = make_member(Organization.objects.create(kind=kind, name="Staff"), Role.ADMINISTRATOR)
    Authenticator.objects.all().delete()
    page = confirm_password(client, sign_in(client, user.email).wsgi_request.get_full_path())
    assert page.wsgi_request.path == reverse("mfa_activate_totp")
    assert client.post(reverse("accounts:edit_profile"), {}).url == reverse("mfa_activate_totp")
    settings.DEMO = True
    assert client.get("/").status_code == 200
    settings.DEMO = False
    with commit():
        codes = client.post(
            reverse("mfa_activate_totp"), {"code": current_code(page.context["form"].secret)}, follow=True
        )
    assert len(re.findall(r"<li>[\d-]{8,}</li>", codes.text)) == 10
    assert (client.get("/").status_code, actions()) == (200, ["user.second_factor_added"])
    client.post(reverse("mfa_deactivate_totp"), {"x": ""})
    assert client.get("/").url == reverse("mfa_activate_totp")


def test_others_can_renew_their_codes_and_turn_the_second_factor_off(client, commit):
    user = make_user()
    sign_in(client, user.email)
    add_second_factor(user)
    confirm_password(client, reverse("account_reauthenticate"))
    for name in ("mfa_index", "mfa_generate_recovery_codes", "mfa_deactivate_totp", "account_reauthenticate"):
        assert client.get(reverse(name)).status_code == 200
    for name in ("mfa_generate_recovery_codes", "mfa_deactivate_totp"):
        with commit():
            client.post(reverse(name), {"x": ""}, follow=True)
    assert actions() == ["user.recovery_codes_renewed", "user.second_factor_removed"]


def test_notify_writes_once_to_each_active_person_in_their_language():
    people = [make_user(), make_user(language="en"), make_user(is_active=False)]
    for _ in range(2):
        notify(people, "accounts/mail/reset_password", {"url": "-"}, key="once")
    subjects = OutgoingMail.objects.order_by("pk").values_list("subject", flat=True)
    assert list(subjects) == ["Réinitialiser votre mot de passe", "Reset your password"]


@pytest.mark.parametrize(("flags", "kind"), [([], "ministry"), (["--federal"], "federal")])
def test_the_command_creates_a_first_administrator_who_can_sign_in(client, capsys, flags, kind):
    call_command("create_administrator", "first@example.test", "Test Person", *flags)
    link = capsys.readouterr().out.split()[-1]
    client.post(client.get(link.removeprefix("http://127.0.0.1:8000")).url, NEW)
    sign_in(client, "first@example.test", NEW["password1"])
    assert is_staff_of(get_user(client), kind, Role.ADMINISTRATOR)
    with pytest.raises(CommandError, match="--reason"):
        call_command("create_administrator", "second@example.test", "Test Person", *flags)
    call_command("create_administrator", "second@example.test", "Test Person", "--reason=Locked out", *flags)
    assert AuditEvent.objects.first().reason == "Locked out"


def test_every_page_of_allauth_that_can_be_reached_has_our_own_template():
    def views(patterns):
        for pattern in patterns:
            yield from views(pattern.url_patterns) if hasattr(pattern, "url_patterns") else [pattern.callback]

    classes = (getattr(view, "view_class", None) for view in views(allauth_urls.urlpatterns))
    names = {name for each in classes if (name := getattr(each, "template_name", None))}
    assert {name for name in names if not (BASE_DIR / "templates" / name).exists()} == {
        "account/email.html",  # Its address is shadowed.
        "account/confirm_login_code.html",  # Signing in by code is off.
        "mfa/recovery_codes/download.txt",  # It holds only the codes.
    }
