"""Ways of laying out the same year. None changes what was burnt or emitted."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from tests.layouts.records import Line
from tests.layouts.years import HEAT_VALUE, YEAR

# By definition, in GJ, t and L.
_MMBTU, _POUND, _GALLON = Decimal("1.05505585262"), Decimal("0.00045359237"), Decimal("3.785411784")
# For each plain unit: other spellings, with their size in it and the spelling that an answer would give.
UNITS = {
    "m³": {
        "m3": (1, "m³"),
        "10³ m³": (1000, "10³ m³"),
        "m3 x 1000": (1000, "10³ m³"),
        "e3m3": (1000, "10³ m³"),
        "milliers de m³": (1000, "10³ m³"),
        "thousands of m3": (1000, "10³ m³"),
        "Mm3": (1000, "10³ m³"),
        "m³ x 100": (100, "m³ x 100"),
        "ft3": (Decimal("0.3048") ** 3, "ft³"),
        "GJ": (1 / HEAT_VALUE, "GJ"),
        "MWh": (Decimal("3.6") / HEAT_VALUE, "MWh"),
        "therms": (_MMBTU / 10 / HEAT_VALUE, "therm"),
        "Dth": (_MMBTU / HEAT_VALUE, "MMBtu"),
        "kBtu": (_MMBTU / 1000 / HEAT_VALUE, "kBtu"),
    },
    "L": {
        "litres": (1, "L"),
        "kL": (1000, "kL"),
        "hL": (100, "hL"),
        "m³": (1000, "m³"),
        "L x 1000": (1000, "kL"),
        "US gal": (_GALLON, "US gal"),
        "barils": (42 * _GALLON, "bbl"),
    },
    "t": {
        "tonnes": (1, "t"),
        "kg": (Decimal("0.001"), "kg"),
        "lbs": (_POUND, "lb"),
        "short tons": (2000 * _POUND, "short ton"),
        "kg x 100": (Decimal("0.1"), "kg x 100"),
    },
    "t/h": {
        "tph": (1, "t/h"),
        "kg/h": (Decimal("0.001"), "kg/h"),
        "KGPH": (Decimal("0.001"), "kg/h"),
        "kg/s": (Decimal("3.6"), "kg/s"),
        "lb/hr": (_POUND, "lb/h"),
        "t/j": (1 / Decimal(24), "t/d"),
    },
}
USUAL_UNITS = {"m³": ["m3", "10³ m³", "GJ", "therms"], "L": ["litres", "kL"], "t": ["tonnes", "kg"], "t/h": ["kg/h"]}


def change_unit(records, spelling):
    size, answer = UNITS[records.unit][spelling]
    for line in records.lines:
        line.cells[records.amount] /= size
    records.unit, records.facts["units"] = spelling, {records.amount: answer}


def unknown_unit(records, draw):
    """A word that no reader knows, for a thousand of the plain unit, where only a unit can stand."""
    for line in records.lines:
        line.cells[records.amount] /= 1000
    records.facts["units"], records.unit = {records.amount: f"{records.unit} x 1000"}, "boisseaux"
    draw.choice([unit_in_brackets, unit_below_the_header, unit_in_the_number_format])(records, draw)


def unit_in_brackets(records, draw):
    records.headers[records.amount] += f" ({records.unit})"


def unit_after_the_name(records, draw):
    records.headers[records.amount] += draw.choice([" ", "_", ", ", " - ", records.say(" in ", " en ")]) + records.unit


def unit_below_the_header(records, draw):
    records.below_header[records.amount] = records.unit


def unit_above_the_header(records, draw):
    records.above_header[records.amount] = records.unit


def unit_in_a_column(records, draw):
    header = draw.choice(records.say(["Unit", "UOM", "Usage Units"], ["Unité", "UdM", "Unité de mesure"]))
    records.add_column("unit", header, lambda _: records.unit)
    records.merged += ["unit"] * draw.randint(0, 1)


def unit_in_the_title(records, draw):
    wording = records.say(["All figures in {}", "Plant records ({})"], ["Valeurs en {}", "Relevés de l’usine ({})"])
    records.titles.append(draw.choice(wording).format(records.unit))


def unit_in_a_note(records, draw):
    records.notes.append(records.say("Note: figures are in ", "Note : les valeurs sont en ") + records.unit)


def unit_in_the_number_format(records, draw):
    records.workbook, records.number_formats[records.amount] = True, f'#,##0.0 "{records.unit}"'


PLACES_OF_THE_UNIT = [
    unit_in_brackets,
    unit_after_the_name,
    unit_below_the_header,
    unit_above_the_header,
    unit_in_a_column,
    unit_in_the_title,
    unit_in_a_note,
    unit_in_the_number_format,
]


def harmless_columns(records, draw):
    columns = [
        (records.say("Comment", "Commentaire"), lambda _: draw.choice([None, None, records.say("Checked", "Vérifié")])),
        (records.say("Entered by", "Saisi par"), lambda _: "M. Fictif"),
        (records.say("Temperature (°C)", "Température (°C)"), lambda _: Decimal(draw.randint(-200, 300)) / 10),
    ]
    if records.table == "periods":
        columns += [
            (records.say("Cost ($)", "Coût ($)"), lambda _: Decimal(draw.randint(10**6, 10**7)) / 100),
            (records.say("Invoice no.", "No de facture"), lambda _: draw.randint(700_000, 800_000)),
        ]
    else:
        columns += [("NOx (kg/h)", lambda _: Decimal(draw.randint(100, 200)) / 10)]
    for header, cell in draw.sample(columns, 2):
        _add_decoy(records, draw, header, cell)


def harmless_title(records, draw):
    records.titles += ["Usine de Saint-Fictif", records.say(f"Report for {YEAR}", f"Rapport de {YEAR}")]


def newest_first(records, draw):
    if records.headers["start"] not in ("Month", "Mois"):
        records.lines.reverse()


def labelled_total(records, draw):
    records.lines.append(_total(records, records.lines, draw.choice(["Total", "TOTAL", f"Total {YEAR}"])))


def rival_column(records, draw):
    """Of the same size as the amount, and named much like it."""
    names = ["Amount", "Budget", "Forecast"], ["Montant", "Budget", "Prévision"]
    name = draw.choice(records.say(*names))
    header = draw.choice([name, f"{name} ({records.unit})"]) if records.table == "periods" else f"CO2 {name.lower()}"
    _add_decoy(records, draw, header, lambda line: line.cells[records.amount] * draw.randint(80, 95) / 100)
    if records.workbook and draw.random() < 0.3:
        records.hidden_columns.append(header)


def two_meters(records, draw):
    """Each line is shared between two meters or stacks, and their sum may be listed as a third."""
    header = records.say("Meter", "Compteur") if records.table == "periods" else records.say("Stack", "Cheminée")
    whole = draw.choice([None, "Total", records.say("Plant", "Usine"), "A+B"])
    records.add_column("meter", header, lambda _: None, 1)
    lines = []
    for line in records.lines:
        amount, share = line.cells[records.amount], Decimal(draw.randint(55, 70)) / 100
        parts = {"A": amount * share, "B": amount * (1 - share)} | ({whole: amount} if whole else {})
        lines += [
            Line(line.cells | {"meter": name, records.amount: part}, name != whole) for name, part in parts.items()
        ]
    records.lines = lines
    records.merged += ["start"] * draw.randint(0, 1)
    records.facts |= {"exclude": {header: [whole]}, "include": {header: ["A", "B"]}}
    if records.table == "periods":
        records.inputs["several_meters"] = True


def another_fuel(records, draw):
    if records.table != "periods":
        return
    own = records.say("Natural gas", "Gaz naturel") if records.inputs["fuel"] == "natural_gas" else "Diesel"
    header = draw.choice(records.say(["Fuel", "Product"], ["Combustible", "Produit"]))
    records.add_column("fuel", header, lambda _: own, draw.randint(0, 1))
    others = [_other(records, draw, line, fuel="Propane") for line in draw.sample(records.lines, 4)]
    for other in others:
        records.lines.insert(draw.randint(0, len(records.lines)), other)
    records.facts |= {"only": {header: own}, "exclude": {header: ["Propane"]}, "include": {header: [own]}}


def last_year_too(records, draw):
    """Months by name, with their year in a column that may be merged."""
    if records.headers["start"] not in ("Month", "Mois"):
        return
    header = draw.choice(records.say(["Year", "FY"], ["Année", "Exercice"]))
    records.add_column("year", header, lambda _: YEAR, 0)
    records.lines = [_other(records, draw, line, year=YEAR - 1) for line in records.lines] + records.lines
    records.merged += ["year"] * draw.randint(0, 1)


def universal_time(records, draw):
    """Québec's year starts at 05:00 UTC, so the file's first hours belong to the year before."""
    if records.table != "readings":
        return
    step = abs(records.lines[1].cells["start"] - records.lines[0].cells["start"])
    first = min(line.cells["start"] for line in records.lines)
    earlier = [first - step * n for n in range(timedelta(hours=5) // step, 0, -1)]
    records.lines = [Line(records.lines[0].cells | {"start": start}) for start in earlier] + records.lines
    for line in records.lines:
        line.cells["start"] += timedelta(hours=5)
    if draw.random() < 0.5:
        records.headers["start"] += " (UTC)"
    else:
        records.titles.append(records.say("Times are UTC", "Heures UTC"))
    records.facts["clock"] = "utc"


def hidden_rows(records, draw):
    """Either rows that count, or drafts that were put out of sight."""
    records.workbook, are_drafts = True, draw.random() < 0.5
    for line in draw.sample([line for line in records.lines if line.counts], 2):
        if are_drafts:
            records.lines.insert(records.lines.index(line) + 1, line := _other(records, draw, line))
        line.hidden = True
    records.facts["hidden_rows"] = "skip" if are_drafts else "keep"


def subtotals(records, draw):
    size, above = draw.choice([3, 4, 6] if records.table == "periods" else [12, 24]), draw.random() < 0.3
    label = draw.choice([records.say("Subtotal", "Sous-total"), records.say("Q{}", "T{}"), "", "*", "Σ"])
    groups = [records.lines[at : at + size] for at in range(0, len(records.lines), size)]
    records.lines = []
    for number, group in enumerate(groups, 1):
        total = [_total(records, group, label.format((number - 1) % 4 + 1) or None)] * (len(group) > 1)
        records.lines += total + group if above else group + total


def dated_total(records, draw):
    """It bears a date like any other line, and at best says what it is in a last column."""
    last = [line for line in records.lines if line.counts][-1]
    if isinstance(last.cells["start"], date) and not isinstance(last.cells["start"], datetime):
        records.add_column("remark", "Note", lambda _: None)
        total = _total(records, records.lines, date(YEAR, 12, 31))
        total.cells = last.cells | total.cells | {"remark": draw.choice(["Total", None])}
        records.lines.append(total)
        records.facts.setdefault("exclude", {})["Note"] = ["Total"]


def _total(records, lines, label):
    return Line({"start": label, records.amount: sum(x.cells[records.amount] for x in lines if x.counts)}, False)


def _other(records, draw, line, **cells):
    amount = line.cells[records.amount] * draw.randint(20, 90) / 100
    return Line(line.cells | cells | {records.amount: amount}, False)


def _add_decoy(records, draw, header, cell):
    records.add_column(header, header, cell, draw.randint(1, len(records.headers)))
    records.decoys.append(header)


# Each list is in the order in which its traits are applied. Of those in one tuple, a layout has one at most.
HARMLESS = [(harmless_columns,), (harmless_title,), (newest_first,), (labelled_total,)]
AWKWARD = [
    (two_meters, another_fuel, last_year_too, universal_time),
    (harmless_columns,),
    (rival_column,),
    (harmless_title,),
    (hidden_rows,),
    (subtotals, dated_total, labelled_total),
]
