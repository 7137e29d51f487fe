"""Known years, in plain layouts. Each figure is worked out here, from the amounts drawn."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from tests.layouts.records import Line, Records

YEAR = 2016
HEAT_VALUE = Decimal("0.038")
_MONTHS = {
    False: "January February March April May June July August September October November December",
    True: "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
}
_NAMES = {False: ["Quantity", "Consumption", "Usage"], True: ["Quantité", "Consommation", "Volume"]}
_ENDS = {False: [("From", "To"), ("Start date", "End date")], True: [("Du", "Au"), ("Début", "Fin")]}
_SEASONS = [91, 86, 77, 61, 45, 38, 35, 36, 42, 56, 70, 88, 90]


def gas_by_month(draw):
    french, amounts = draw.random() < 0.5, _amounts(draw, 12)
    named = draw.random() < 0.4
    months = _MONTHS[french].split() if named else [date(YEAR, month, 1) for month in range(1, 13)]
    lines = [Line({"start": month, "quantity": amount}) for month, amount in zip(months, amounts, strict=True)]
    headers = {"start": ("Mois" if french else "Month") if named else "Date", "quantity": draw.choice(_NAMES[french])}
    return _with_heat_value(_fuel("natural_gas", sum(amounts), french, headers, lines, "m³"))


def gas_bills(draw):
    """Thirteen, of which the first and the last count for their days in the year."""
    french, amounts, day = draw.random() < 0.5, _amounts(draw, 13), draw.randint(13, 28)
    starts = [date(YEAR - 1, 12, day), *(date(YEAR, month, day) for month in range(1, 13)), date(YEAR + 1, 1, day)]
    spans = [(start, after - timedelta(1)) for start, after in pairwise(starts)]
    expected = amounts[0] * (day - 1) / 31 + sum(amounts[1:12]) + amounts[12] * (32 - day) / 31
    if draw.random() < 0.5:
        headers = dict(zip(("start", "end"), draw.choice(_ENDS[french]), strict=True))
        cells = [{"start": start, "end": end} for start, end in spans]
    else:
        headers = {"start": "Période de facturation" if french else "Billing period"}
        cells = [{"start": f"{start} {'au' if french else 'to'} {end}"} for start, end in spans]
    lines = [Line(each | {"quantity": amount}) for each, amount in zip(cells, amounts, strict=True)]
    headers["quantity"] = draw.choice(_NAMES[french])
    return _with_heat_value(_fuel("natural_gas", expected, french, headers, lines, "m³"))


def diesel_deliveries(draw):
    french, days = draw.random() < 0.5, sorted(draw.sample(range(366), draw.randint(7, 20)))
    litres = [Decimal(draw.randrange(9000, 42_000, 10)) for _ in days]
    lines = [
        Line({"start": date(YEAR, 1, 1) + timedelta(day), "quantity": amount})
        for day, amount in zip(days, litres, strict=True)
    ]
    headers = {"start": "Date de livraison" if french else "Delivery date", "quantity": _NAMES[french][0]}
    return _fuel("diesel", sum(litres) / 1000, french, headers, lines, "L")


def monitored_stack(draw):
    """It ran on the year's first two days only. Its readings are masses, or rates by the hour."""
    french, minutes = draw.random() < 0.5, draw.choice([60, 60, 15])
    first = datetime.fromisoformat(f"{YEAR}-01-01")
    rates = [Decimal(draw.randint(800, 1200)) / 100 for _ in range(48 * 60 // minutes)]
    unit = draw.choice(["t", "t/h"])
    lines = [
        Line({"start": first + timedelta(minutes=minutes * n), "co2": rate * minutes / 60 if unit == "t" else rate})
        for n, rate in enumerate(rates)
    ]
    headers = {"start": draw.choice(["Date", "Horodatage" if french else "Timestamp"]), "co2": "CO2"}
    idle = {"gaps": [{"start": f"{YEAR}-01-03T00:00", "end": f"{YEAR}-12-31T23:45", "treatment": "no_operation"}]}
    if minutes == 60:
        idle["gaps"][0]["end"] = f"{YEAR}-12-31T23:00"
    expected = sum(rates) * minutes / 60
    return Records("qc1.continuous_monitoring", idle, "readings", "co2", expected, french, headers, lines, unit)


def _amounts(draw, count):
    return [Decimal(season * 10_000 + draw.randrange(-40_000, 40_000, 10)) for season in _SEASONS[:count]]


def _fuel(fuel, expected, french, headers, lines, unit):
    inputs = {"fuel": fuel, "use": "industrial"}
    return Records("qc1.default_heat_value", inputs, "periods", "quantity", expected, french, headers, lines, unit)


def _with_heat_value(records):
    records.method = "qc1.measured_heat_value"
    records.add_column("heat_value", records.say("HHV (MJ/m³)", "PCS (MJ/m³)"), lambda _: HEAT_VALUE * 1000)
    return records


YEARS = [gas_by_month, gas_bills, diesel_deliveries, monitored_stack]
