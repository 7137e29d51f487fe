import pytest
from django.core.cache import caches

pytestmark = pytest.mark.django_db


def test_a_table_asked_for_again_is_not_fetched_again(request, django_assert_num_queries):
    tables, key = caches["tables"], request.node.name
    assert tables.get(key) is None
    tables.set(key, {"co2": [1, 2]})
    with django_assert_num_queries(1):
        tables.get(key)["co2"].clear()
        assert tables.get(key) == {"co2": [1, 2]}

    tables.set(key, {"co2": [3]})
    assert tables.get(key) == {"co2": [3]}
