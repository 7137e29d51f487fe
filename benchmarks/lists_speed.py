"""Processor time of the ministry's lists with 3,000 establishments, each with three years of five sources.

pytest benchmarks/lists_speed.py -s
"""

import time
from collections.abc import Callable
from functools import partial

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.ministry.review.lists.stored_figures import draw_figures
from apps.ministry.review.models import StoredStanding, YearTotals
from tests.queries.pages import signed_in
from tests.queries.province import found_province

SIZE = 3000


def show(name: str, work: Callable[[], object]) -> None:
    started = time.process_time()
    work()
    print(f"| {name} | {time.process_time() - started:.2f} s |")


@pytest.mark.django_db
def test_lists_of_a_large_province() -> None:
    province, today = found_province(years=3), timezone.localdate()
    province.grow_to(SIZE)
    StoredStanding.objects.update(must_verify=True)
    client = Client(headers=signed_in(province.analyst))

    def get(route: str) -> None:
        assert client.get(reverse(f"lists:{route}")).status_code == 200

    show("Adding up every year for the first time", partial(draw_figures, today))
    YearTotals.objects.get(year=today.year - 1).save()
    show("Adding up a year again", partial(draw_figures, today))
    get("exports")
    for route in ("figures", "market_csv", "inventory_csv", "inventory_xlsx"):
        show(route, partial(get, route))
