"""Time each role's main pages with 300 establishments and with 3,000: two databases and two servers, in turn.

pytest benchmarks/growth.py -s
"""

import psycopg
from django.db import connection

from benchmarks.timing import median_milliseconds
from tests.faults.stack import PRODUCT, Stack, reserved_port
from tests.queries.pages import main_pages
from tests.queries.province import found_province

SIZES = (300, 3000)
ROUNDS = 11
MOST_GROWTH = 1.5


def serve(stack: Stack, database: str) -> int:
    """Start a web server on this database, and give its port."""
    port = stack.enter_context(reserved_port()).getsockname()[1]
    stack.services[database] = stack.services["web"]
    stack.own_variables[database] = {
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


def test_pages_keep_their_speed(stack: Stack, is_trial: bool) -> None:
    for name in PRODUCT:
        stack.kill(name)
    province, ports = found_province(), []
    pages = main_pages(province)
    for size in (2, 20) if is_trial else SIZES:
        province.grow_to(size)
        ports.append(serve(stack, copy_database(stack, f"of_{size}")))
    visits = {name: [(port, visit) for port in ports] for name, visit in pages.items()}
    medians = median_milliseconds(stack.site_host, visits, 1 if is_trial else ROUNDS)
    for name, (small, large) in medians.items():
        print(f"| {name} | {small:.0f} | {large:.0f} | {large / small:.2f} |")
    assert [name for name, (small, large) in medians.items() if large / small > MOST_GROWTH] == []
