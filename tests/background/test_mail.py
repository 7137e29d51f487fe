import pytest
from django.db import transaction

from apps.support.background.mail import queue_mail
from apps.support.background.models import OutgoingMail
from apps.support.background.tasks import deliver_mail, sweep_mail

pytestmark = pytest.mark.django_db

TEMPLATES = {
    "note.subject.txt": "{{ name }}\n",
    "note.txt": '{% load i18n %}{% translate "Yes" %} {% blocktranslate %}[{{ name }}]{% endblocktranslate %} '
    "{{ site_url }} {{ operating_body_name }}",
}


@pytest.fixture(autouse=True)
def _templates(settings):
    loaders = [("django.template.loaders.locmem.Loader", TEMPLATES)]
    settings.TEMPLATES = [
        {"BACKEND": "django.template.backends.django.DjangoTemplates", "OPTIONS": {"loaders": loaders}}
    ]
    settings.OPERATING_BODY_NAME = "Body"


def note(to="a@example.test", language="fr", name="Usine", key=None):
    queue_mail(to=to, language=language, template="note", context={"name": name}, key=key)


@pytest.mark.parametrize(("language", "yes"), [("fr", "Oui"), ("en", "Yes")])
def test_mail_is_plain_text_in_the_language_given(committed, mailoutbox, language, yes):
    with committed():
        note(language=language, name="Côté & Frères « Nord » <b>")
    [sent] = mailoutbox
    assert sent.subject == "Côté & Frères « Nord » <b>"
    assert sent.body == f"{yes} [Côté & Frères « Nord » <b>] http://127.0.0.1:8000 Body\n"


def test_a_line_break_in_a_name_stays_in_the_subject(committed, mailoutbox):
    with committed():
        note(name="Usine\r\nBcc: b@example.test")
    assert mailoutbox[0].message()["Subject"] == "Usine Bcc: b@example.test"
    assert mailoutbox[0].recipients() == ["a@example.test"]


def test_nothing_is_mailed_when_the_transaction_rolls_back(committed, mailoutbox):
    with committed(), transaction.atomic():
        note()
        transaction.set_rollback(True)
    assert not mailoutbox
    assert not OutgoingMail.objects.exists()


def test_an_address_is_mailed_once_for_a_key(committed, mailoutbox):
    with committed():
        for address in ("a@example.test", "A@example.test", "b@example.test"):
            note(to=address, key="receipt")
        note(to="c@example.test")
        note(to="c@example.test")
    assert [sent.to[0][0] for sent in mailoutbox] == ["a", "b", "c", "c"]


def test_the_sweep_delivers_what_the_queue_dropped_once_and_blanks_it(committed, mailoutbox):
    note()
    with committed():
        sweep_mail()
    mail = OutgoingMail.objects.get()
    deliver_mail(mail.pk)
    assert len(mailoutbox) == 1
    assert mail.sent_at
    assert mail.body == ""


def test_the_demo_writes_mail_as_a_readable_file(committed, settings, tmp_path):
    settings.EMAIL_BACKEND = "apps.support.background.mail_files.EmailBackend"
    settings.EMAIL_FILE_PATH = tmp_path
    with committed():
        note(name="Été")
    [file] = tmp_path.iterdir()
    assert file.read_text() == "To: a@example.test\nSubject: Été\n\nOui [Été] http://127.0.0.1:8000 Body\n"
