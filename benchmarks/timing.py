"""Timing pages on several servers, which take turns so that the machine's changes of pace reach them all."""

import os
import statistics
import time
from collections.abc import Callable
from contextlib import closing
from http.client import HTTPConnection

from tests.queries.pages import Visit

# Each of a server's processes has its own templates and editions to load.
WARMING = 6


def median_milliseconds(
    host: str, visits: dict[str, list[tuple[int, Visit]]], rounds: int, before_each: Callable[[], None] = lambda: None
) -> dict[str, list[float]]:
    """`visits` gives, for each page, each server's port and the request to send there."""
    taken = []
    for _ in range(min(WARMING, rounds) + rounds):
        before_each()
        taken.append({name: [_milliseconds(host, *visit) for visit in each] for name, each in visits.items()})
    del taken[:-rounds]
    print(f"\nLoad average: {os.getloadavg()[0]:.1f}")
    return {name: [*map(statistics.median, zip(*(each[name] for each in taken), strict=True))] for name in visits}


def _milliseconds(host: str, port: int, visit: Visit) -> float:
    proxied = {"Host": host, "X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}
    with closing(HTTPConnection("127.0.0.1", port)) as web:
        started = time.perf_counter()
        web.request("GET", visit.path, headers=proxied | visit.headers)
        response = web.getresponse()
        response.read()
        taken = time.perf_counter() - started
    assert response.status == 200, (port, visit.path, response.status)
    return taken * 1000
