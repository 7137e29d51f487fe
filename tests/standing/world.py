"""One establishment over two years, and the test's own account of what was done to it."""

from dataclasses import dataclass, field
from datetime import date

from django.utils import timezone

from apps.declarations.models import Declaration, Version
from apps.facilities.models import Establishment
from apps.facilities.selectors import operator_for
from apps.standing.derive import standings_of
from apps.transfer.api.tokens import create_token, scopes_open_to
from apps.verification.models import Mandate
from tests.accounts.factories import add_second_factor, make_ministry_member
from tests.declarations.factories import make_plant
from tests.review.conftest import signed_in
from tests.review.helpers import load
from tests.standing.helpers import in_english
from tests.verification.factories import make_firm

THIS_YEAR = timezone.localdate().year
# The account below is that of the edition qc-2021, which also governs the year after these.
YEARS = (2021, 2022)
# Sections 6.1 and 6.6.
REPORTING, VERIFICATION = 10_000, 25_000
IMPORTED = 9_500


@dataclass
class Signed:
    version: Version
    tonnes: int
    status: str = "submitted"
    was_accepted: bool = False


@dataclass
class Year:
    # Those not voided, oldest first.
    signed: list[Signed] = field(default_factory=list)
    drafted: int | None = None
    determined: int | None = None
    imported: int | None = None
    is_published: bool = False
    open_questions: list = field(default_factory=list)

    @property
    def last(self):
        return self.signed[-1] if self.signed else None

    @property
    def counted(self):
        return self.determined or (self.last.tonnes if self.last else self.imported)

    @property
    def publishable(self):
        accepted = [each.tonnes for each in self.signed if each.was_accepted]
        return self.determined or (accepted[-1] if accepted else self.imported)

    @property
    def for_duties(self):
        start = max((index for index, each in enumerate(self.signed) if each.was_accepted), default=0)
        return self.determined or max((each.tonnes for each in self.signed[start:]), default=self.imported or 0)


class World:
    def __init__(self, random):
        self.random, self.analyst = random, add_second_factor(make_ministry_member(language="en"))
        secret = create_token(self.analyst, "Test", scopes_open_to(self.analyst), 30, timezone.now())[1]
        self.bearer = {"Authorization": f"Bearer {secret}"}
        first = in_english(make_plant(npri_id="4242"))
        self.key, self.plants = first.establishment.pk, {first.establishment.operator_id: first}
        self.firms = {firm.body.pk: firm for firm in (make_firm(language="en"), make_firm(language="en"))}
        self.years = {year: Year() for year in YEARS}
        load(f"G1,Plant,4242,,{YEARS[0]},CO2,{IMPORTED},")
        self.years[YEARS[0]].imported = IMPORTED
        self.closed_in, self.last_sale, self.editions = None, date(YEARS[0], 1, 1), 0
        # Who signed what, and every report, for good.
        self.signatures, self.reports = [], []
        self._clients = {}

    @property
    def establishment(self):
        return Establishment.objects.get(pk=self.key)

    def plant(self, year):
        establishment = self.establishment
        plant = self.plants[operator_for(establishment, year).pk]
        plant.establishment = establishment
        return plant

    def declaration(self, year):
        return Declaration.objects.get(establishment=self.key, year=year)

    def mandate(self, year, *statuses):
        return Mandate.objects.filter(declaration__year=year, status__in=statuses or Mandate.OPEN).first()

    def standings(self):
        return {each.year: each for each in standings_of([self.establishment], timezone.localdate())}

    def client(self, user):
        if user not in self._clients:
            self._clients[user] = signed_in(user)
        return self._clients[user]

    def reached(self, threshold, year):
        """Two years on record are too few for a duty to run out."""
        return any(self.years[past].for_duties >= threshold for past in YEARS if past <= year)

    def is_closed(self, year):
        declared_since = any(each.signed or each.determined for past, each in self.years.items() if past >= year)
        return self.closed_in is not None and self.closed_in < year and not declared_since
