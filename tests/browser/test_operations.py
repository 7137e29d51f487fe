import pytest
from django.urls import reverse
from playwright.sync_api import expect

from apps.support.accounts.models import Role
from apps.support.background.models import OutgoingMail
from apps.support.storage.models import Quota
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import click_through, looking, sign_in
from tests.declarations.factories import make_plant

look = looking("operations")


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_undelivered_mail(open_page, language, phone):
    ended = {"next_attempt_at": None, "attempts": 1}
    refusal = "550 5.1.1 <partie@example.test>: Recipient address rejected: User unknown"
    OutgoingMail.objects.create(to="partie@example.test", is_refused=True, last_error=refusal, **ended)
    OutgoingMail.objects.create(to="pleine@example.test", last_error="452 Mailbox full", **ended)
    page = open_page(language=language, phone=phone)
    sign_in(page, make_ministry_member(Role.ADMINISTRATOR, Role.ANALYST, language=language))
    page.goto(reverse("operations:undelivered_mail"))
    expect(page.locator("main")).to_contain_text(refusal)
    look(page, "undelivered-mail")


def test_a_file_over_the_quota(page):
    plant = make_plant()
    Quota.objects.create(pk=plant.establishment.operator_id, megabytes=1)
    sign_in(page, plant.preparer)
    page.goto(reverse("declarations:documents", args=[plant.start(2016).pk]))
    file = {"name": "factures.txt", "mimeType": "text/plain", "buffer": bytes(2 * 1024**2)}
    page.locator("[type=file]").set_input_files(file)
    click_through(page.locator("form:has([type=file]) button").last)
    expect(page.locator(".error-summary")).to_contain_text("Vous pouvez toujours signer")
    look(page, "quota")
