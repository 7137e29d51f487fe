import re

import pytest
from django.urls import reverse

from apps.support.help.topics import TOPICS
from config.paths import BASE_DIR
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant

pytestmark = pytest.mark.django_db


def source(language, topic):
    return (BASE_DIR / "templates/help" / language / f"{topic}.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("language", ["fr", "en"])
def test_each_guide_opens_without_signing_in(client, settings, language):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    index = client.get(reverse("help:index")).text
    for topic in TOPICS:
        url = reverse("help:page", args=[topic])
        assert url in index
        assert re.search(r"<h2>.*</h2>", source(language, topic))[0] in client.get(url).text
    assert client.get(reverse("help:page", args=["nothing"])).status_code == 404


def test_a_preparer_is_told_what_to_gather_where_a_year_starts(client):
    plant = make_plant()
    client.force_login(plant.preparer)
    equipment = reverse("plant:equipment", args=[plant.start().pk])
    for url in ("/", plant.establishment.get_absolute_url(), equipment):
        assert reverse("help:page", args=["gather"]) in client.get(url).text


def test_staff_read_it_before_they_have_a_second_factor(client):
    analyst = make_ministry_member()
    analyst.authenticator_set.all().delete()
    client.force_login(analyst)
    for url in (reverse("help:index"), reverse("help:page", args=["ministry"]), reverse("privacy:notice")):
        assert client.get(url).status_code == 200


@pytest.mark.parametrize("topic", TOPICS)
def test_both_languages_quote_the_same_labels_and_pages_still_have_them(topic):
    french, english = (re.findall(r'{% label "(.+?)" %}|<(h2|li|dt)>', source(each, topic)) for each in ("fr", "en"))
    assert french == english
    # The catalogue holds only what some page says, and `label` adds nothing to it.
    catalogue = (BASE_DIR / "locale/fr/LC_MESSAGES/django.po").read_text(encoding="utf-8")
    assert [label for label, _tag in french if label and f'\n\nmsgid "{label}"\n' not in catalogue] == []
