"""Words and columns around the figures that change what they mean. Each doubt has a plain twin that raises none."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from tests.protocols.reading_files import run_with_file
from tests.tables.trying import GAS, MEASURED_GAS, MONTHS, STACK, VOLUMES, YEAR, hourly, monthly

HEADER = "Date,Volume (m³)"
OIL = GAS._replace(inputs={"fuel": "light_fuel_oil_2", "use": "industrial"})
AT_15 = round(YEAR * Decimal("293.15") / Decimal("288.15"), 2)
DAYS = ("2016-01-12", "2016-02-20", "2016-04-03", "2016-10-17", "2016-12-05")


def deliveries(header, pattern, *more):
    """Of 30,100, 30,200, 30,300, 30,400 and 29,000 L: 150 kL."""
    litres = (30_100, 30_200, 30_300, 30_400, 29_000)
    return "\n".join([header, *(pattern.format(d=d, v=v) for d, v in zip(DAYS, litres, strict=True)), *more])


def flagged(header, usual, rare):
    """Two days of 10 t an hour, of which one hour is marked."""
    return hourly(f"Date,CO2 (t),{header}", f"{{t}},10,{usual}").replace(f"05:00,10,{usual}", f"05:00,10,{rare}", 1)


def zeroed(header, usual, rare):
    """The same, where the marked hour gives zero."""
    return flagged(header, usual, "?").replace("10,?", f"0,{rare}")


def quarterly(*thousands):
    days = ("01-01", "03-31", "06-30", "09-30", "12-31")[-len(thousands) :]
    return "\n".join([HEADER, *(f"2016-{day},{n}000" for day, n in zip(days, thousands, strict=True))])


def with_july(header, usual, july):
    """July's 300,000 m³ are zero."""
    return (
        monthly(f"{HEADER},{header}", f"{{d}},{{v}},{usual}", months=[*range(6), *range(7, 12)])
        + f"2016-07-01,0,{july}"
    )


def calculated(source, content, **reference):
    return run_with_file(source.method, source.table, content, reference, **source.inputs)


READINGS = monthly(f"{HEADER},Lecture", "{d},{v},Réelle")
COSTS = monthly(f"{HEADER},Montant ($)", "{d},{v},{half}")
# Source, file, the answer to click, and the figure that it gives.
DOUBTS = {
    "a multiplier called a constant": (GAS, monthly(f"{HEADER},Constante", "{d},{k},1000"), "No: read", YEAR),
    "a check meter": (GAS, monthly("Date,Meter,Volume (m³)", "{d},Main,{v}", "{d},Check,{k}900"), "Only “Main", YEAR),
    "a water meter": (GAS, monthly("Date,Meter,Usage (m³)", "{d},Gas,{v}", "{d},Water,{k}"), "Only “Gas", YEAR),
    "an accrual": (GAS, READINGS + "2016-12-31,850000,Provision\n", "Leave", YEAR),
    "an estimate and its bill": (GAS, READINGS + "2016-12-31,850000,Estimée\n", "Leave", YEAR),
    "a year that ends on an estimate": (GAS, READINGS.replace("880000,Réelle", "880000,Estimée"), "Count", YEAR),
    "a month's bill again": (GAS, monthly(HEADER, "{d},{v}") + "2016-06-09,330000\n", "Leave", YEAR),
    "a zero that was paid for": (GAS, COSTS.replace(",610000,", ",0,"), "No", YEAR - 610_000),
    "gas for steam": (GAS, monthly(f"{HEADER},Gaz vapeur (m³)", "{d},{half},{half}"), "Each of", YEAR),
    "gas resold": (GAS, monthly(f"{HEADER},Revente (m³)", "{d},{v},100"), "The amounts", YEAR),
    "two indexes": (
        GAS._replace(inputs=GAS.inputs | {"several_meters": True}),
        monthly("Date,Bâtiment,Volume (m³)", "{d},A,{index}", "{d},B,{index}"),
        "A running total",
        2 * YEAR,
    ),
    "a tank's log": (OIL, deliveries("Date,Type,L", "{d},Entrée,{v}", "2016-12-20,Sortie,9000"), "Only “Ent", 150),
    "an order": (OIL, deliveries("Date,Status,L", "{d},Delivered,{v}", "2016-12-20,Ordered,9000"), "Leave", 150),
    "two grades": (OIL, deliveries("Date,Item,L", "{d},Mazout 2,{v}", "2016-12-20,Mazout 6,90"), "Only “Mazout 2", 150),
    "another grade": (OIL, deliveries("Date,Produit,L", "{d},Bunker C,{v}"), "Yes", 150),
    "a mistyped year": (OIL, deliveries("Date,L", "{d},{v}").replace("2016-04", "2061-04"), "They", Decimal("119.7")),
    "days that could be years": (OIL, "Date,L\n12-Jan,1000\n16-Feb,2500\n20-Mar,4000\n", "A day", Decimal("7.5")),
    "years that could be days": (OIL, "Date,L\n12-Jan,1000\n16-Feb,2500\n20-Mar,4000\n", "A year", Decimal("2.5")),
    "an alarm": (STACK, flagged("Alarm", "0", "1"), "It does not", 480),
    "a star": (STACK, flagged("", "", "*"), "It does not", 480),
    "a purge": (STACK, flagged("Analyzer", "Sampling", "Purge"), "It does not", 480),
    "hours beside a rate": (STACK, hourly("Date,CO2 (t/h),Temps (h)", "{t},10,0.5"), "Yes", 240),
    "a backup": (STACK, hourly("Date,Stack,CO2 (t)", "{t},A,10", "{t},A backup,10.1"), "Only “A”", 480),
    "two gases": (STACK, hourly("Date,Stack,CO2 (t)", "{t},B1 CO2,10", "{t},B1 NOx,0.1"), "Only “B1 CO2", 480),
    "daily averages": (STACK, "Daily averages,\nDate,CO2 (t)\n2016-01-01,8\n2016-01-02,12\n", "t/h", 480),
    "a lone k": (GAS, monthly(f"Consommation de gaz (k),\n{HEADER}", "{d},{k}"), "10³", YEAR),
    "uncorrected volumes": (GAS, monthly(f"Consommation non corrigée,\n{HEADER}", "{d},{v}"), "These", YEAR),
    "a correction": (GAS, monthly(f"{HEADER},Correction", "{d},{v},1.02"), "Yes", YEAR),
    "quarters summed from zero": (GAS, quarterly(2540, 3930, 4960, 7140), "A running total", YEAR),
    "five quarterly indexes": (GAS, quarterly(40000, 42540, 43930, 44960, 47140), "An index at the end", YEAR),
    "a flag of manual entry": (STACK, flagged("Manual", "0", "1"), "It does not", 480),
    "a reading typed in": (STACK, flagged("Source", "CEMS", "Manual"), "It does not", 480),
    "few samples": (STACK, flagged("Samples", "60", "5"), "Yes", 480),
    "few good samples": (STACK, flagged("% good", "100", "20"), "It does not", 480),
    "a zero beside the usual O2": (STACK, zeroed("O2 (%)", "3.1", "3.4"), "No", 470),
    "a zero beside the usual NOx": (STACK, zeroed("O2 (%),NOx (ppm)", "3.1,45", "0,44"), "No", 470),
}
PLAIN = {
    "a heated building": (GAS, monthly(f"Entrepôt chauffé à 15 °C,\n{HEADER}", "{d},{v}"), YEAR),
    "hot water": (GAS, monthly(f"Gaz - eau chaude à 70 F,\n{HEADER}", "{d},{v}"), YEAR),
    "a building called K": (GAS, monthly(f"Bâtiment (K),\n{HEADER}", "{d},{v}"), YEAR),
    "the weather": (GAS, monthly(f"Consommation non corrigée de la météo,\n{HEADER}", "{d},{v}"), YEAR),
    "no correction": (GAS, monthly(f"{HEADER},Correction", "{d},{v},0"), YEAR),
    "four quarters that rise": (GAS, quarterly(1700, 1750, 1810, 1880), YEAR),
    "an estimated cost": (GAS, monthly(f"{HEADER},Coût estimé", "{d},{v},Oui"), YEAR),
    "a bill just issued": (GAS, READINGS.replace("880000,Réelle", "880000,Issued").replace("Réelle", "Paid"), YEAR),
    "a part that was missing": (GAS, with_july("Note", "", "Arrêt : pièce manquante"), YEAR - 300_000),
    "a month on oil": (GAS, with_july("Mazout (L),Operating hours", "0,{k}", "250000,700"), YEAR - 300_000),
    "the cost of power": (GAS, with_july("Coût électricité ($)", "{half}", "350000"), YEAR - 300_000),
    "a firm called PCI": (
        MEASURED_GAS,
        monthly(f"PCI Chimie fictive,,\n{HEADER},Heat value (GJ/m³)", "{d},{v},0.038"),
        YEAR,
    ),
    "six months of oil": (OIL, deliveries("Livraisons de mazout - 6 mois,\nDate,L", "{d},{v}"), 150),
    "two full loads in a month": (
        OIL,
        "Date,L\n2016-01-20,30000\n"
        + "".join(f"2016-{n:02}-{2 * n:02},{31_000 - n * n % 7 * 1000}\n" for n in range(1, 13)),
        # The squares' remainders add up to 14 + 13.
        30 + 12 * 31 - 27,
    ),
    "an operator's initial": (STACK, flagged("Opérateur", "", "J"), 480),
    "a remark on the fuel": (STACK, flagged("Note", "", "Frozen coal in the hopper"), 480),
    "a burner run by hand": (STACK, flagged("Mode", "Auto", "Manual"), 480),
    "nearly all samples": (STACK, flagged("Samples,Capture (%)", "60,100", "57,95"), 480),
    "an analyzer that stays on": (STACK, zeroed("Analyzer", "Online", "Online"), 470),
    "a zero beside air": (STACK, zeroed("O2 (%),NOx (ppm)", "3.1,45", "20.6,0.4"), 470),
    "a zero beside a limit": (STACK, zeroed("NOx limit (ppm)", "45", "45"), 470),
    "a zero that a status explains": (STACK, zeroed("O2 (%),Status", "3.1,On", "3.1,Off"), 470),
    "an emission factor": (GAS, monthly(f"{HEADER},Facteur", "{d},{v},1.878"), YEAR),
    "a standby boiler": (GAS, monthly("Date,Meter,Volume (m³)", "{d},Main,{v}", "{d},Backup,{k}"), YEAR + 7140),
    "a fixed charge": (GAS, COSTS.replace(",610000,305000", ",0,850"), YEAR - 610_000),
    "degree days": (GAS, monthly(f"DJC à 15 °C,\n{HEADER}", "{d},{v}"), YEAR),
    "a subscribed rate": (GAS, monthly("Volume souscrit en m³/j,\nDate,Volume", "{d},{v}"), YEAR),
    "billed usage": (GAS, monthly("Date,Billed Usage,UOM", "{d},{v},m3"), YEAR),
    "names run together": (GAS, monthly("PeriodStart,PeriodEnd,Gas purchased (m3)", "{d},{e},{v}"), YEAR),
    "numbered months": (GAS, monthly("Période,Volume (m³)", "{n:02} - {m},{v}"), YEAR),
    "a day and a month": (GAS, monthly(HEADER, "01-{m},{v}"), YEAR),
    "a month and a year": (GAS, monthly(HEADER, "{m}-15,{k}", "{m}-16,{v}"), YEAR),
    "its own grade": (OIL, deliveries("Date,Mazout no 2 (L)", "{d},{v}"), 150),
    "an alarm never set": (STACK, flagged("Alarm", "0", "0"), 480),
    "another gas's alarm": (STACK, flagged("NOx alarm", "0", "1"), 480),
    "a unit for a header": (STACK, hourly("Date,tCO2", "{t},10"), 480),
    "whole times under hour ending": (STACK, hourly("Hour Ending,CO2 (t)", "{t},10", hours=49), 480),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_is_asked_and_answered(name):
    source, content, label, figure = DOUBTS[name]
    assert isinstance(source.figure(content), list)
    assert source.figure(content, **source.answered(content, label)) == figure


@pytest.mark.parametrize("name", PLAIN)
def test_its_plain_twin_is_read(name):
    source, content, figure = PLAIN[name]
    assert source.figure(content) == figure


@pytest.mark.parametrize("words", ["Gaz - kpi³", "Volumes en m³ (k)", "Gaz - 1e3 m3", "Units: MMcf/d", "Gaz - m³/j"])
def test_a_title_s_unit_that_is_not_understood(words):
    assert "In what unit" in GAS.figure(monthly(f"{words},\nDate,Volume", "{d},{k}"))[0]


def test_a_thermie_may_be_a_therm():
    (question,) = GAS.preview(monthly("Date,Quantité (thermies)", "{d},{v}")).interpretation.questions
    assert [each.patch["units"]["quantity"] for each in question.answers[:2]] == ["therm", "Mcal"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Volumes corrigés à 15 °C,,\nDate,Volume (m³),PCS (MJ/m³)", "{d},{v},38"),
        ("Base temperature 15 C,,\nDate,Volume (m³),PCS (MJ/m³)", "{d},{v},38"),
        ("Date,Volume (m³ à 15 °C),PCS (GJ/m³)", "{d},{v},0.038"),
        ("Date,Volume (m³),PCS (MJ/m³),Température de référence (°C)", "{d},{v},38,15"),
    ],
)
def test_a_stated_temperature_changes_the_volume_but_not_the_energy(header, row):
    """7,140,000 m³ at 0.038 GJ/m³ are 271,320 GJ, at 49.01 kg of CO₂ each (table 1-4)."""
    result = calculated(MEASURED_GAS, monthly(header, row))
    assert round(result.fuels[0].quantity, 2) == AT_15
    assert round(result.gases["CO2"], 4) == 271_320 * Decimal("0.04901")


def test_a_heat_value_with_no_unit_beside_a_stated_temperature():
    content = monthly("Date,Volume (m³ à 15 °C),PCS", "{d},{v},38")
    result = calculated(MEASURED_GAS, content, **MEASURED_GAS.answered(content, "MJ/m³"))
    assert round(result.gases["CO2"], 4) == 271_320 * Decimal("0.04901")


@pytest.mark.parametrize(
    "header", ["Base PCI,,\nDate,Volume (m³),Heat value (MJ/m³)", f"{HEADER},Net heat value (MJ/m³)"]
)
def test_a_lower_heat_value_is_not_taken_for_the_higher(header):
    assert "higher heat value?" in MEASURED_GAS.figure(monthly(header, "{d},{v},34"))[0]


@pytest.mark.parametrize(("header", "no", "yes"), [("Estimate", "No", "Yes"), ("Read type", "A", "E")])
def test_only_estimated_bills_are_declared_as_estimates(header, no, yes):
    content = monthly(f"{HEADER},{header}", f"{{d}},{{v}},{no}").replace(f"450000,{no}", f"450000,{yes}")
    assert GAS.figure(content) == YEAR
    assert round(calculated(GAS, content).substituted_share * YEAR) == 450_000


def test_days_written_as_a_spreadsheet_shows_them_are_not_years():
    rows = [f"{day:02}-{month},1000" for month in MONTHS for day in range(1, 29)]
    assert GAS.preview("\n".join([HEADER, *rows])).interpretation.sums[0].amount == 12 * 28 * 1000


def test_an_index_whose_meter_was_replaced():
    indexes = [40_000_000 + sum(VOLUMES[: n + 1]) if n < 6 else sum(VOLUMES[6 : n + 1]) for n in range(12)]
    rows = [f"2016-{month:02}-01,{index}" for month, index in enumerate(indexes, 1)]
    assert "running total" in GAS.figure("\n".join([HEADER, *rows]))[0]


def test_a_totaliser_that_is_reset_each_shift():
    """Each of six shifts gives 9, 11, 9, 11, 9, 11, 9 and 11 t."""
    rows = [f"2016-01-0{1 + n // 24} {n % 24:02}:00,{10 * (n % 8 + 1) - (n + 1) % 2}" for n in range(48)]
    content = "\n".join(["Date,CO2 (t)", *rows])
    assert STACK.figure(content, **STACK.answered(content, "A running total")) == 480


def test_a_zero_beside_a_unit_said_to_be_on():
    content = hourly("Date,CO2 (t),Boiler", "{t},10,ON").replace("05:00,10", "05:00,0", 1)
    assert "An analyzer that has failed" in STACK.figure(content, **STACK.answered(content, "Yes"))[0]
    assert STACK.figure(content.replace(",0,ON", ",0,OFF")) == 470


def test_another_gas_under_a_bare_header():
    content = hourly("Date,Parameter,Mass (t)", "{t},SO2,10")
    assert "names no gas" in STACK.figure(content, columns={"co2": "C"})[0]
    assert STACK.figure(content.replace("SO2", "CO2"), columns={"co2": "C"}) == 480


def test_a_delivery_within_a_period_may_be_counted_twice():
    content = monthly("Du,Au,Litres", "{d},{e},{k}") + "2016-03-09,,860\n"
    assert "shares days with row 4" in OIL.figure(content)[0]
    assert OIL._replace(inputs=OIL.inputs | {"several_meters": True}).figure(content) == 8


def test_bare_litres_are_not_taken_for_kilolitres():
    assert "gives no unit" in OIL.figure(deliveries("Date,Quantité", "{d},{v}"))[0]


def test_a_title_that_agrees_with_the_source_s_temperature_raises_no_question():
    source = MEASURED_GAS._replace(inputs=MEASURED_GAS.inputs | {"volume_conditions": "15C"})
    assert source.figure(monthly("Volumes à 15 °C,,\nDate,Volume (m³),PCS", "{d},{v},0.038")) == AT_15


def test_volumes_may_be_at_an_unusual_temperature():
    expected = round(YEAR * Decimal("293.15") / Decimal("283.15"), 2)
    assert GAS.figure(monthly(f"Volumes corrigés à 10 °C,\n{HEADER}", "{d},{v}")) == expected


@pytest.mark.parametrize(
    ("content", "label"), [(flagged("Samples", "60", "5"), "No"), (zeroed("O2 (%)", "3.1", "3.4"), "Yes")]
)
def test_a_reading_said_to_be_wrong_must_be_replaced(content, label):
    (gap,) = STACK.figure(content, **STACK.answered(content, label))
    assert "absent reading: 1 (2016-01-01 05:00)" in gap


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("Central Time,\nDate", 25),
        ("Date (heure normale du Pacifique)", 27),
        ("Time zone: America/Denver,\nDate", 26),
        ("Date (heure normale de l’Est)", 24),
        ("Central time series,\nDate", 24),
    ],
)
def test_a_clock_named_by_its_zone(header, hours):
    """Of 31 December and 1 January, so many hours are of the new year in Québec."""
    assert STACK.figure(hourly(f"{header},CO2 (t)", "{t},10", start="2015-12-31")) == 10 * hours


@pytest.mark.parametrize(
    ("title", "zone", "late", "written"),
    [
        ("Central Time", "America/Chicago", 0, "Date"),
        ("(UTC-05:00) Eastern Time", "America/Toronto", 1, "Hour ending"),
    ],
)
def test_a_named_clock_that_keeps_summer_time(title, zone, late, written):
    first = datetime(2016, 1, 1, 5 + late, tzinfo=UTC)
    times = [(first + timedelta(hours=n)).astimezone(ZoneInfo(zone)) for n in range(366 * 24)]
    rows = [f"{time:%Y-%m-%d %H:%M},10" for time in times]
    assert STACK.figure("\n".join([f"{title},", f"{written},CO2 (t)", *rows])) == 87_840


def test_few_samples_are_expected_of_part_of_an_hour():
    content = hourly("Date,CO2 (t/h),Operating time,Samples", "{t},10,1,60")
    assert STACK.figure(content.replace("05:00,10,1,60", "05:00,10,0.5,30")) == 470
    content = content.replace("05:00,10,1,60", "05:00,10,1,15", 1).replace("06:00,10,1,60", "06:00,10,30 min,60")
    assert "few samples: row 7." in STACK.figure(content)[0]


def test_a_delivery_of_unknown_amount_cannot_be_clicked_away():
    content = deliveries("Date,L,Note", "{d},{v},", "2016-12-20,0,Facture manquante")
    (question,) = OIL.preview(content).interpretation.questions
    assert [each.label.en for each in question.answers] == ["No: none was burnt"]
