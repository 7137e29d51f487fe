"""Time each role's main pages with 300 establishments and with 3,000: two databases and two servers, in turn.

pytest benchmarks/page_speed.py -s
"""

import os
import statistics
import time
from contextlib import closing
from http.client import HTTPConnection

import psycopg
from django.db import connection

from tests.faults.stack import PRODUCT, Stack, reserved_port
from tests.queries.pages import Visit, main_pages, signed_in
from tests.queries.province import found_province

SIZES = (300, 3000)
WARMING, ROUNDS = 4, 21
MOST_GROWTH, MOST_OVER_NOTHING = 1.5, 10
NOTHING = "A page that does nothing"


def serve(stack: Stack, database: str) -> int:
    """Start a web server on this database, and give its port."""
    port = stack.enter_context(reserved_port()).getsockname()[1]
    stack.services[database] = stack.services["web"]
    stack.environment |= {
        "DJANGO_SETTINGS_MODULE": "benchmarks.settings",
        "DATABASE_URL": stack.database_url.replace("/postgres?", f"/{database}?"),
        "QC_BIND": f"127.0.0.1:{port}",
    }
    stack.start(database)
    return port


def copy_database(stack: Stack, name: str) -> str:
    """Vacuumed first, as PostgreSQL would have done over the years."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    connection.close()
    with psycopg.connect(stack.database_url, dbname="template1", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE postgres")
    return name


def milliseconds(stack: Stack, port: int, visit: Visit) -> float:
    proxied = {"Host": stack.site_host, "X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.1"}
    with closing(HTTPConnection("127.0.0.1", port)) as web:
        started = time.perf_counter()
        web.request("GET", visit.path, headers=proxied | visit.headers)
        response = web.getresponse()
        response.read()
        taken = time.perf_counter() - started
    assert response.status == 200, visit.path
    return taken * 1000


def test_pages_keep_their_speed(stack: Stack) -> None:
    for name in PRODUCT:
        stack.kill(name)
    province, ports = found_province(), []
    pages = {NOTHING: Visit("/nothing/", signed_in(province.plant.signatory))} | main_pages(province)
    for size in SIZES:
        province.grow_to(size)
        ports.append(serve(stack, copy_database(stack, f"of_{size}")))
    rounds = [
        {name: [milliseconds(stack, port, visit) for port in ports] for name, visit in pages.items()}
        for _ in range(WARMING + ROUNDS)
    ][WARMING:]
    medians = {name: [*map(statistics.median, zip(*(r[name] for r in rounds), strict=True))] for name in pages}
    print(f"\nLoad average: {os.getloadavg()[0]:.1f}")
    missed = []
    for name, (small, large) in medians.items():
        growth, over_nothing = large / small, large / medians[NOTHING][1]
        print(f"| {name} | {small:.0f} | {large:.0f} | {growth:.2f} | {over_nothing:.1f} |")
        missed += [name] if growth > MOST_GROWTH or over_nothing > MOST_OVER_NOTHING else []
    assert missed == []
