from dataclasses import dataclass

from django.utils import timezone

from apps.declarations.earlier_release import content_to_sign
from apps.declarations.models import Draft
from apps.declarations.services import drafts, sources
from apps.declarations.services.submitting import sign_and_submit
from apps.facilities.models import Establishment
from apps.support.accounts.models import Role, User
from tests.accounts.factories import add_second_factor, make_member
from tests.facilities.factories import make_establishment
from tests.protocols.helpers import reported

GAS = {
    "fuel": "natural_gas",
    "use": "industrial",
    "quantity": "1000000",
    "flowmeter": "billing",
    "volume_conditions": "20C",
}
CHANGE = "change_unexplained"
NOTICE = {"differences": "A quantity changed.", "circumstances": "An invoice was missed."}


@dataclass
class Plant:
    establishment: Establishment
    preparer: User
    signatory: User

    def start(self, year=2016, **options):
        return drafts.start_declaration(
            self.preparer, self.establishment, "greenhouse_gases", year, timezone.now(), **options
        )

    def add(self, declaration, method="qc1.default_heat_value", inputs=GAS, name="Boiler", **values):
        return sources.add_source(
            self.preparer, declaration, timezone.now(), name=name, method=method, inputs=inputs, **values
        )

    def draft(self, *tonnes, year=2016):
        """A draft with one reported source of CO₂ for each amount."""
        declaration = self.start(year)
        for number, amount in enumerate(tonnes, 1):
            self.add(declaration, "other.reported", reported(amount)["inputs"], name=f"Source {number}")
        return declaration

    def sign(self, declaration, now=None, language="fr"):
        """Gives the version submitted. A doubling or a halving since last year is explained first."""
        if any(found.blocks and found.code == CHANGE for found in content_of(declaration).result.findings):
            drafts.justify(self.preparer, declaration, {(None, CHANGE): "Output changed."}, timezone.now())
        shown = content_of(declaration).sha256
        return sign_and_submit(
            self.signatory, declaration, shown, now or timezone.now(), factors=["password", "totp"], language=language
        ).version

    def file(self, *tonnes, year=2016, now=None):
        return self.sign(self.draft(*tonnes, year=year), now)

    def correct(self, declaration, *tonnes):
        """Start a correction that gives the first sources these amounts, with its notice."""
        draft = drafts.start_correction(self.preparer, declaration, timezone.now())
        for source, amount in zip(draft.sources.all(), tonnes, strict=False):
            sources.save_source(self.preparer, source, None, timezone.now(), inputs=reported(amount)["inputs"])
        drafts.save_draft(self.preparer, declaration, None, timezone.now(), notice=NOTICE)
        return declaration


def make_plant(establishment=None, **fields):
    establishment = establishment or make_establishment(**fields)
    organization = establishment.operator.organization
    return Plant(
        establishment,
        make_member(organization, Role.PREPARER),
        add_second_factor(make_member(organization, Role.SIGNATORY)),
    )


def content_of(declaration):
    return content_to_sign(Draft.objects.get(declaration=declaration))
