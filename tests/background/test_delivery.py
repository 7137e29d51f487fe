"""Against a real mail server."""

import ssl
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.support.accounts.models import Role
from apps.support.background.delivery import deliver, due
from apps.support.background.models import OutgoingMail
from apps.support.operations.checks import check_mail_authority
from tests.accounts.factories import make_ministry_member
from tests.mail_server import MailServer
from tests.tls import private_authority

pytestmark = pytest.mark.django_db


@pytest.fixture
def serve(settings, request):
    def start(**options):
        server = MailServer(**options)
        request.addfinalizer(server.close)
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        return server

    return start


def attempt(mail=None, now=None, to="a@example.test"):
    mail = mail or OutgoingMail.objects.create(to=to, subject="Reçu", body="Un lien secret")
    deliver(mail.pk, now or mail.next_attempt_at)
    mail.refresh_from_db()
    return mail


@pytest.mark.parametrize(("command", "reply"), [("RCPT", "550 No a@example.test here"), ("DATA", "554 Rejected")])
def test_a_permanent_refusal_is_final(serve, caplog, command, reply):
    serve().replies[command] = reply
    mail = attempt()
    assert (mail.is_refused, mail.last_error, mail.body, mail.sent_at) == (True, reply, "", None)
    assert not due(timezone.now() + timedelta(days=1))
    assert [each for each in caplog.records if each.name.startswith("apps") and "@" in each.getMessage()] == []


@pytest.mark.parametrize(
    ("command", "reply"),
    [("RCPT", "450 Greylisted"), ("DATA", "451 Later"), ("RCPT", "530 Sign in first"), ("MAIL", "550 Unknown sender")],
)
def test_a_passing_refusal_or_one_of_the_service_itself_loses_no_mail(serve, command, reply):
    server = serve()
    server.replies[command] = reply
    mail = attempt()
    assert (mail.is_refused, mail.last_error) == (False, reply)
    server.replies.clear()
    assert attempt(mail).sent_at
    assert [each["Subject"] for each in server.mail_to("a@example.test")] == ["Reçu"]


def test_an_address_that_cannot_be_written_is_final(serve):
    serve()
    assert attempt(to="a@@example.test").is_refused


def test_a_failing_server_is_tried_ever_more_slowly_then_given_up(serve):
    serve().is_failing = True
    mail, waits = attempt(), []
    assert attempt(mail, mail.next_attempt_at - timedelta(seconds=1)).attempts == 1
    for _ in range(7):
        now = mail.next_attempt_at
        waits.append((attempt(mail).next_attempt_at - now) / timedelta(minutes=1))
    assert waits == [2, 4, 8, 16, 32, 60, 60]
    attempt(mail, mail.created_at + timedelta(days=7))
    assert (mail.next_attempt_at, mail.sent_at, mail.body, mail.last_error) == (None, None, "", "421 Out of order")


def test_the_ministry_s_administrators_see_what_was_refused(serve, client):
    server = serve()
    attempt(to="reached@example.test")
    server.replies["RCPT"] = "550 <b>No such user"
    attempt(to="gone@example.test")
    client.force_login(make_ministry_member(Role.ANALYST))
    assert client.get(reverse("operations:undelivered_mail")).status_code == 403
    client.force_login(make_ministry_member(Role.ADMINISTRATOR))
    page = client.get(reverse("operations:undelivered_mail")).text
    assert "gone@example.test" in page
    assert "550 &lt;b&gt;No such user" in page
    assert "reached@example.test" not in page


@pytest.mark.exhaustive
@pytest.mark.parametrize(("setting", "option"), [("EMAIL_USE_TLS", "tls_context"), ("EMAIL_USE_SSL", "ssl_context")])
def test_a_private_authority_is_trusted_only_once_it_is_named(serve, settings, tmp_path, setting, option):
    authority, key = private_authority(tmp_path)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(key)
    server = serve(**{option: context})
    setattr(settings, setting, True)
    mail = attempt()
    assert "CERTIFICATE_VERIFY_FAILED" in mail.last_error
    assert not server.received
    settings.MAIL_CA_FILE = str(authority)
    assert check_mail_authority() == []
    assert attempt(mail).sent_at
    assert len(server.received) == 1
    settings.MAIL_CA_FILE = str(tmp_path / "absent.pem")
    assert [fault.id for fault in check_mail_authority()] == ["operations.E005"]
