import csv
import io
from datetime import date

from django.urls import reverse
from django.utils import timezone

from apps.declarations.services import drafts
from apps.ministry.review.lists.determinations import determine
from tests.protocols.helpers import reported
from tests.review.helpers import montreal

ON_TIME, LATE = montreal(2017, 6, 1, 23, 59), montreal(2017, 6, 11, 9, 0)


def address(name, *arguments, **query):
    return reverse(f"lists:{name}", args=arguments, query=query)


def exported(desk, name, first=2016, last=None, **query):
    response = desk.get(address(f"{name}_csv", from_year=first, to_year=last or first, **query))
    assert response.status_code == 200
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def picked(rows, *headings):
    return [tuple(row[heading] for heading in headings) for row in rows]


def determined(analyst, establishment, tonnes, year=2016):
    values = {"co2e": tonnes, "reasons": "From its capacity.", "determined_on": date(year + 1, 9, 1)}
    return determine(analyst, establishment, year, timezone.now(), confirmed=True, **values)


def file_with_capture(plant, year):
    """Two boilers of 1,000,000 m³ of gas, 20,000 t of process CO₂, 10 t of a landfill's CH₄, and 500 t stored."""
    declaration = plant.draft(20000, year=year)
    plant.add(declaration, name="Boiler 1")
    plant.add(declaration, name="Boiler 2")
    plant.add(declaration, "other.reported", reported(10, "CH4", category="landfill")["inputs"], name="Landfill")
    captured = [{"operation": "stored", "tonnes": "500", "site": "A well", "contact": "1 Main Street"}]
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections={"captured": captured})
    return plant.sign(declaration)
