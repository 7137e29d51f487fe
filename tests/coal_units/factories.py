from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from apps.declarations.services import drafts
from apps.other_reports.coal_units.content import content_on
from apps.other_reports.coal_units.models import Filing, Outcome, Unit
from apps.other_reports.coal_units.services import decisions, filings
from apps.support.accounts.models import Organization, Role, User
from apps.support.storage.files import store
from tests.accounts.factories import make_member
from tests.declarations.factories import Plant, make_plant
from tests.protocols.test_coal_filings import REGISTRATION

ELECTRICITY = {"gross_gwh": "2000", "auxiliary_gwh": "150", "hours": "100", "attribution": "same"}
ELECTRICITY |= {"plant_gross_gwh": "2000", "plant_auxiliary_gwh": "150", "rest_of_year_gwh": "10"}
GAS = {"fuel": "natural_gas", "basis": "default", "why_default": "Not measured", "quantity": "1000000"}


def at(day):
    return timezone.make_aware(datetime.fromisoformat(day if " " in day else f"{day} 12:00"))


def make_reviewer(role=Role.FEDERAL_REVIEWER, **details):
    federal, _ = Organization.objects.get_or_create(kind=Organization.Kind.FEDERAL, defaults={"name": "Federal"})
    return make_member(federal, role, **details)


@dataclass
class Station:
    plant: Plant
    reviewer: User

    def register(self, number="OLD", on="2018-06-01", **unit):
        filing = filings.add_unit(self.plant.preparer, self.plant.establishment, f"Unit {number}", at(on))
        self.sign(filing, REGISTRATION | {"unit": REGISTRATION["unit"] | {"name": f"Unit {number}"} | unit}, on)
        decisions.assign_number(self.reviewer, filing, number, at(on))
        return Unit.objects.get(pk=filing.unit_id)

    def sign(self, filing, values, on):
        filings.save_filing(self.plant.preparer, filing, None, values)
        for document in filing.definition.documents:
            filings.attach(self.plant.preparer, filing, store(b"Proof"), f"{document.key}.txt", document.key)
        filings.sign(
            self.plant.signatory, filing, content_on(filing, at(on).date()).sha256, at(on), factors=["password"]
        )
        return Filing.objects.get(pk=filing.pk)

    def file(self, unit, kind, values, on, parent=None):
        return self.sign(filings.start_filing(self.plant.preparer, unit, kind, at(on), parent), values, on)

    def decide(self, filing, on, outcome=Outcome.GRANTED, **details):
        decisions.decide(self.reviewer, filing, outcome, at(on), **{"reasons": "For these reasons."} | details)
        return Filing.objects.get(pk=filing.pk)

    def report(self, unit, year, period="", **sections):
        declaration = filings.start_report(self.plant.preparer, unit, year, period, timezone.now())
        drafts.save_draft(
            self.plant.preparer, declaration, None, timezone.now(), sections={"electricity": ELECTRICITY} | sections
        )
        declaration.draft.sources.all().delete()
        self.plant.add(declaration, "coal.heat_value", GAS, name="Gas")
        return declaration


def make_station(**fields):
    return Station(make_plant(**{"sector": "electricity_generation"} | fields), make_reviewer())
