from html import unescape

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.models import Declaration
from apps.declarations.pdf_checks import check_pdf
from apps.declarations.records import Records
from apps.declarations.services import drafts, sources
from apps.ministry.editions.models import StoredEdition
from apps.other_reports.contaminants.opening import is_on, set_open
from apps.protocols.engine.registry import all_methods
from apps.support.demo import accounts, contaminants, editions
from apps.support.storage.files import read
from tests.accounts.factories import make_ministry_member
from tests.contaminants.factories import AIR, LISTING, by_factor, turn_on
from tests.declarations.factories import NOTICE, content_of, make_plant
from tests.editions.factories import administrator, publish

pytestmark = pytest.mark.django_db


def start(plant, year=2024):
    return drafts.start_declaration(plant.preparer, plant.establishment, AIR, year, timezone.now())


def draft(plant, year=2024):
    declaration = start(plant, year)
    plant.add(declaration, "air.published_factor", by_factor())
    return declaration


def page(client, url):
    response = client.get(url)
    assert response.status_code == 200, url
    return unescape(response.content.decode()).partition("<footer")[0]


def test_it_is_off_until_the_ministry_turns_it_on_with_a_list(client):
    plant, now = make_plant(), timezone.now()
    client.force_login(plant.preparer)
    with pytest.raises(RefusedError):
        set_open(administrator(), now, on=True)
    publish(**LISTING)
    with pytest.raises(PermissionDenied):
        set_open(make_ministry_member(), now, on=True)
    with pytest.raises(RefusedError):
        start(plant)
    url = f"/establishments/{plant.establishment.pk}/declare/{AIR}/"
    assert [client.get(path).status_code for path in (url, "/contaminants/")] == [404, 404]
    assert "contaminants" not in page(client, plant.establishment.get_absolute_url()).lower()

    set_open(administrator(), now, on=True)
    own = page(client, plant.establishment.get_absolute_url())
    assert (own.count(url), own.index("/declare/greenhouse_gases/") < own.index(url)) == (1, True)
    assert "contaminants" not in page(client, "/").lower()
    with pytest.raises(RefusedError):
        start(plant, 2023)
    assert [declaration.year for declaration in (start(plant), *Declaration.objects.all())] == [2024, 2024]


def test_once_off_again_a_first_draft_waits_but_a_correction_goes_through(client, committed):
    turn_on()
    plant, now = make_plant(), timezone.now()
    filed, waiting = draft(plant), draft(plant, 2025)
    plant.sign(filed)
    set_open(administrator(), now, on=False)
    with pytest.raises(RefusedError, match="2025"):
        plant.sign(waiting)
    source = drafts.start_correction(plant.preparer, filed, now).sources.get()
    sources.save_source(plant.preparer, source, None, now, inputs=by_factor("4"))
    drafts.save_draft(plant.preparer, filed, None, now, notice=NOTICE)
    with committed():
        version = plant.sign(filed)
    version.refresh_from_db()
    check = check_pdf(read(version.submission.sealed.pdf))
    assert (check.recomputes, [item.value for item in check.figures]) == (True, [1, 0])
    assert (version.submission.receipt[:8], Records([plant.establishment.pk]).history(plant.establishment.pk)) == (
        "CA-2024-",
        [],
    )
    client.force_login(make_ministry_member(language="en"))
    shown = page(client, version.get_absolute_url())
    assert [
        words for words in ("This form is provisional", "Notice of correction", "Test handbook") if words not in shown
    ] == []


def test_every_page_of_a_draft_and_every_method_s_form_says_that_it_is_provisional(client):
    turn_on()
    plant = make_plant()
    declaration = draft(plant)
    added = [plant.add(declaration, method.key, {}) for method in all_methods(AIR)]
    client.force_login(plant.signatory)
    urls = [
        declaration.get_absolute_url() + path
        for path in ("", "sources/", "sources/add/", "details/", "checks/", "sign/")
    ]
    urls += [source.get_absolute_url() + path for source in added for path in ("", "edit/")]
    assert [url for url in urls if "formulaire provisoire" not in page(client, url)] == []


def test_the_demo(monkeypatch, settings):
    settings.DEMO = True
    accounts.load_accounts()
    editions.load(timezone.now())
    contaminants.load(timezone.now())
    assert sorted(StoredEdition.objects.values_list("regime", "state")) == [
        (AIR, "published"),
        ("greenhouse_gases", "proposed"),
    ]
    open_draft, filed = Declaration.objects.filter(regime=AIR)
    assert (is_on(), open_draft.status, filed.status) == (True, "draft", "submitted")
    result = content_of(open_draft).result
    assert (result.findings, [found.code for found in result.contaminants if found.reached]) == ([], ["NOx", "SO2"])
    assert all("example" in found.threshold_citation for found in result.contaminants)
