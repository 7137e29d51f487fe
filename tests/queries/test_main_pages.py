import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from apps.ministry.review.models import Case
from tests.queries.pages import main_pages
from tests.queries.province import found_province


def queries_of(visit):
    """Those of a second visit, since the first may fill a cache."""
    for _ in range(2):
        with CaptureQueriesContext(connection) as queries:
            response = Client().get(visit.path, headers=visit.headers)
        assert response.status_code == 200, visit.path
    return len(queries)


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
