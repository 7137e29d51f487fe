from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.ministry.review.campaign.upkeep import rebuild
from apps.ministry.review.desk import internal, questions
from apps.ministry.review.register.publishing import publish_year
from apps.support.storage.files import store
from tests.declarations.factories import make_plant
from tests.review.conftest import signed_in
from tests.review.helpers import accept, ask, load, url, work
from tests.verification.factories import make_report


def queries(act, *arguments):
    with CaptureQueriesContext(connection) as captured:
        result = act(*arguments)
    assert getattr(result, "status_code", 200) == 200
    return len(captured)


def test_no_query_count_grows_with_the_data(plant, analyst, desk):
    now, filer, version = timezone.now(), signed_in(plant.preparer), plant.file(12000)
    accept(analyst, plant.file(12000, year=2015))
    question = ask(analyst, version)
    for year in (2015, 2016):
        publish_year(analyst, year, now, shows_imported=True)
    pages = [
        *((desk, url(name)) for name in ("queue", "queue_csv", "queue_xlsx", "publications", "history")),
        *((desk, url("campaign", year=2016, list=key)) for key in ("expected", "filed", "late")),
        *((desk, url(name, version.declaration_id)) for name in ("case", "compare")),
        *((client, page) for client in (desk, filer) for page in ("/", question.get_absolute_url())),
        *((filer, page) for page in (url("register"), url("register_totals"), url("register_csv", 2016))),
        (filer, url("register_establishment", plant.establishment.pk)),
        (filer, version.declaration.get_absolute_url()),
    ]

    def grow(number):
        other = make_plant().file(30000)
        make_report(other)
        internal.assign(analyst, [other.declaration], analyst, now)
        accept(analyst, make_plant().file(12000))
        load(f"G{number},Plant,,,2015,CO2,20000,")
        ask(analyst, version)
        questions.answer_question(plant.preparer, question, "Here", now, [(store(b"x"), "x.txt")])
        internal.add_note(analyst, version.declaration, "A note", now)
        work()
        for client, page in pages:
            client.get(page)
        return [queries(client.get, page) for client, page in pages], queries(rebuild, timezone.localdate())

    few = grow(1)
    grow(2)
    assert grow(3) == few
