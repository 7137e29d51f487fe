from django.urls import reverse

from apps.support.accounts.models import AuditEvent
from apps.support.privacy.models import Notice
from apps.support.privacy.slots import COLLECTING
from tests.access.routes import all_routes
from tests.accounts.factories import make_ministry_member

WORDS = {
    "summary_fr": "Résumé fictif de Côté & Frères <b>.",
    "text_fr": "# À qui écrire\r\n\r\nÉcrivez à vie-privee@example.test <script>",
    "summary_en": "A fictional summary.",
    "text_en": "# Whom to write to\nNobody.",
}


def test_the_operating_body_publishes_in_both_languages(client, official, settings):
    edit, page = reverse("privacy:edit_notice"), reverse("privacy:notice")
    client.force_login(make_ministry_member())
    assert client.post(edit, WORDS).status_code == 403
    client.force_login(official)
    assert edit in client.get(reverse("accounts:people")).text
    assert list(client.post(edit, WORDS | {"text_en": " "}).context["form"].errors) == ["text_en"]
    client.post(edit, WORDS | {"summary_en": "A first try."})
    client.post(edit, WORDS)
    assert Notice.objects.count() == 1
    assert AuditEvent.objects.first().changes == {"summary_en": ["A first try.", "A fictional summary."]}
    assert edit not in client.get(reverse("accounts:people")).text

    client.logout()
    french = client.get(page).text
    assert "<h2>À qui écrire</h2>" in french
    assert '<a href="mailto:vie-privee@example.test">vie-privee@example.test</a> &lt;script&gt;' in french
    assert "Côté &amp; Frères &lt;b&gt;" in client.get(reverse("account_signup")).text
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    assert "<h2>Whom to write to</h2>" in client.get(page).text


def test_the_layout_links_to_the_notice_and_to_help_with_no_query(client, db, django_assert_num_queries):
    for path in (reverse("account_reset_password"), "/no-such-page/"):
        with django_assert_num_queries(0 if path.endswith("page/") else 2):
            page = client.get(path).text
        assert f'href="{reverse("privacy:notice")}"' in page
        assert f'href="{reverse("help:index")}"' in page


def test_the_pages_that_collect_exist():
    assert dict(all_routes()).keys() >= COLLECTING
