"""The harness must be able to fail, or the tests that rest on it prove nothing."""

import pytest
from django.conf import settings
from django.urls import reverse

from apps.support.background.models import OutgoingMail
from apps.support.background.tasks import sweep_mail
from tests.accounts.factories import add_second_factor, make_user
from tests.browser.faults import logged_faults
from tests.browser.helpers import assert_accessible, screenshot, sign_in

DOCUMENT = '<!doctype html><html lang="fr"><meta name="viewport" content="width=device-width"><title>Essai</title>'


def show(page, body, status=200):
    page.route("**/sample", lambda route: route.fulfill(status=status, content_type="text/html", body=DOCUMENT + body))
    page.goto("/sample")


def test_the_worker_delivers_mail_that_the_test_can_read(site):
    OutgoingMail.objects.create(to="a@example.test", subject="Reçu", body=f"Voir {site.url}/healthz\n")
    sweep_mail.delay()
    [mail] = site.mail(to="a@example.test")
    assert (mail.subject, mail.links) == ("Reçu", [f"{site.url}/healthz"])
    assert "deliver_mail" in site.logs()["worker"]


def test_a_failed_task_is_a_fault(site):
    before = site.logs()
    sweep_mail.app.send_task("apps.background.tasks.deliver_mail", ["not a number"])
    site.wait_for_worker()
    [fault] = logged_faults(before, site.logs())
    assert "not a number" in fault
    site.services.log("worker").write_text(before["worker"])


def test_a_user_made_by_the_test_signs_in_with_a_second_factor_in_two_browsers(open_page):
    user = add_second_factor(make_user())
    for page in (open_page(), open_page(javascript=False)):
        sign_in(page, user)
        assert page.goto(reverse("mfa_index")).url.endswith(reverse("mfa_index"))


def test_signing_in_fails_with_a_wrong_password(page):
    with pytest.raises(AssertionError, match="password was refused"):
        sign_in(page, make_user(), "not the password")


def test_axe_tells_a_sound_page_from_a_faulty_one(page):
    show(page, "<label>Nom <input></label>")
    assert_accessible(page)
    show(page, "<input>")
    with pytest.raises(AssertionError, match="label"):
        assert_accessible(page)


def test_script_errors_and_server_errors_are_faults(page, faults):
    show(page, "<script>console.error('logged'); throw new Error('thrown')</script>", status=500)
    assert [fault.split()[0] for fault in sorted(faults)] == ["500", "Console", "Script"]
    faults.clear()


def test_a_page_can_be_english_on_a_phone_without_javascript(open_page, tmp_path, monkeypatch):
    page = open_page(language="en", javascript=False, phone=True)
    assert page.goto("/").headers["content-language"] == "en" != settings.LANGUAGE_CODE
    show(page, "<p>off</p><script>document.querySelector('p').textContent = 'on'</script>")
    assert page.inner_text("p") == "off"
    monkeypatch.setenv("QC_SCREENSHOTS", str(tmp_path))
    screenshot(page, "phone")
    png_width = int.from_bytes((tmp_path / "phone.png").read_bytes()[16:20])
    assert png_width == 375
