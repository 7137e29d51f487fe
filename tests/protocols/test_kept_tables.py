"""A table that a store kept gives what its file gives."""

import pickle
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from apps.common.canonical import canonical_json
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.file_tables import opening
from apps.protocols.engine.sources import calculate_source

HOURS = [f"{datetime.fromisoformat('2015-01-01') + timedelta(hours=n):%Y-%m-%d %H:%M}" for n in range(2000)]


class Store(dict):
    def get(self, key):
        return pickle.loads(self[key]) if key in self else None

    def set(self, key, value):
        self[key] = pickle.dumps(value)


def readings(header, *cells):
    lines = (f"{hour},{cells[n % len(cells)]}" for n, hour in enumerate(HOURS))
    return "\n".join([f"start,{header}", *lines]).encode()


def calculated(content, store=None, reference=None, year=2015, **inputs):
    inputs["readings"] = {"file": "stack.csv", **(reference or {})}
    edition = GREENHOUSE.editions.for_year(year)
    return calculate_source("qc1.continuous_monitoring", inputs, edition, year, lambda _: content, store)


@pytest.mark.parametrize(
    ("header", "cells", "tonnes"),
    [
        ("co2", ["1.250", "0.000"], "1250"),
        ("co2", ["1.25", "3", "0.001", "0"], "2125.5"),
        ("co2 (kg)", ["1500", "2.5"], "1502.5"),
        ("co2 (short ton)", ["1.0", "3.0"], "3628.73896"),
        ("co2 (t/h),op time", ["2.0,0.50", "0.0,0.00"], "1000"),
        ("co2,status", ["1.5,ok", "2.25,replaced", ",off", "1,"], "2375"),
        ("co2", ["1000000", "0.000000000000000000000001"], "1000000000.000000000000000000001"),
    ],
)
def test_a_kept_table_gives_the_same_result_without_being_read_again(header, cells, tonnes, monkeypatch):
    content, store = readings(header, *cells), Store()
    direct = calculated(content, replacement_method="Mean")
    assert direct.gases["CO2"] == Decimal(tonnes)
    first = calculated(content, store, replacement_method="Mean")
    monkeypatch.delattr(opening, "read_sheets")
    again = calculated(content, store, replacement_method="Mean")
    assert canonical_json(again) == canonical_json(first) == canonical_json(direct)


def test_what_changes_the_reading_is_never_answered_from_the_store():
    content, store = readings("co2,other", "1.5,7"), Store()
    assert calculated(content, store).gases["CO2"] == 3000
    assert calculated(readings("co2,other", "2.5,7"), store).gases["CO2"] == 5000
    assert calculated(content, store, {"units": {"co2": "kg"}}).gases["CO2"] == 3
    assert calculated(content, store, {"columns": {"co2": "other"}}).gases["CO2"] == 14000
    assert not calculated(content, store, year=2016).calculated
    assert not calculated(content, store, measured_as="concentration").calculated
