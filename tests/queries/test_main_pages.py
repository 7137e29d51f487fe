import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from apps.declarations.services import drafts
from apps.facilities.models import Installation
from apps.ministry.review.models import Case
from tests.queries.pages import main_pages
from tests.queries.province import found_province

MOST_FOR_AN_EMITTER = 15


def queries_of(visit):
    """Those of a second visit, since the first may calculate. Only a test's own transaction needs the savepoints."""
    statements = []

    def count(execute, sql, *arguments):
        statements.append(sql)
        return execute(sql, *arguments)

    for _ in range(2):
        statements.clear()
        with connection.execute_wrapper(count):
            response = Client().get(visit.path, headers=visit.headers)
        assert response.status_code == 200, visit.path
    return sum("SAVEPOINT" not in sql for sql in statements)


def emitter_pages(province):
    return {name: visit for name, visit in main_pages(province).items() if name.startswith("Emitter:")}


def too_costly(pages):
    return {name: count for name, visit in pages.items() if (count := queries_of(visit)) > MOST_FOR_AN_EMITTER}


@pytest.mark.django_db
def test_no_page_makes_more_queries_as_the_data_grow():
    province = found_province(years=3)
    pages, counts = main_pages(province), []
    for size in (2, 60):
        province.grow_to(size)
        assert Case.objects.count() == 3 * size
        counts.append({name: queries_of(visit) for name, visit in pages.items()})
    few, many = counts
    assert all(few.values())
    assert {name: (few[name], many[name]) for name in pages if many[name] > few[name]} == {}


@pytest.mark.django_db
def test_an_emitter_s_main_pages_make_at_most_fifteen_queries():
    province = found_province(years=2)
    pages, filed = emitter_pages(province), province.mandate.declaration
    assert len(pages) == 7
    with_verifier = pages["Emitter: declaration"]._replace(path=filed.get_absolute_url())
    assert too_costly(pages | {"A filed declaration": with_verifier}) == {}

    for name in ("Four", "Chaufferie"):
        Installation.objects.create(establishment=province.plant.establishment, name=name)
    province.draft = drafts.start_correction(province.plant.preparer, filed, timezone.now()).declaration
    assert too_costly(emitter_pages(province)) == {}
