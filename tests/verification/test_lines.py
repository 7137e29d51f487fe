from decimal import Decimal as D

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.content import content_of_version
from apps.declarations.services import drafts
from apps.verification.plan import plan_of
from apps.verification.recalculation import recalculate
from apps.verification.services import working
from tests.protocols.helpers import reported
from tests.review.conftest import signed_in
from tests.review.helpers import text_of
from tests.verification.factories import draft_of

# 500 million litres at 2 t for each kilolitre: 1,000,000 t.
GASOLINE = {"fuel_name": "Gasoline", "point": "primary_distribution", "volume": "500000000 L", "factor": "2"}
UNITS = {"reference_units": [{"name": "Crude", "unit": "t", "quantity": "1000"}]}


def distributor(plant, firm, own_tonnes, year=2025):
    declaration = plant.draft(own_tonnes, year=year)
    plant.add(declaration, "qc30.fuel_distribution", {"volumes": [GASOLINE | {"factor_source": "x"}]}, name="Rack")
    if year >= 2024:
        drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=UNITS)
    return firm.engaged(plant, declaration)


@pytest.mark.parametrize("year", [2016, 2025])
def test_a_refinery_that_distributes_more_than_it_emits_is_still_measured_on_its_own_emissions(plant, firm, year):
    mandate = distributor(plant, firm, 30000, year)
    firm.log(mandate, 3000)
    assessment = draft_of(mandate).assessment
    assert (assessment.base, assessment.remaining_percent, assessment.material) == (30000, 10, True)
    # It is under 3% of the two figures together, and all of its own.
    assert [line.settled.to_test for line in plan_of(mandate).lines] == [True, True]


def test_its_distribution_is_measured_apart_and_the_report_gives_both(plant, firm):
    mandate = distributor(plant, firm, 30000)
    firm.log(mandate, 20000, source=1)
    assert not draft_of(mandate).assessment.material
    firm.log(mandate, 5000, source=1)
    content = draft_of(mandate)
    (line,) = content.assessment.other_lines
    assert (content.assessment.remaining_tonnes, content.assessment.material) == (0, True)
    assert (line.base, line.remaining_percent) == (1000000, D("2.5"))
    assert (content.quantities.verified_co2e, [part.value for part in content.quantities.lines]) == (
        1030000,
        [30000, 1000000],
    )
    client = signed_in(firm.verifier)
    assert "Fuels distributed · 2.5" in text_of(client.get(mandate.get_absolute_url()))
    report = text_of(client.get(reverse("verification:sign", args=[mandate.pk])))
    assert ("own emissions · Uncorrected" in report, "Fuels distributed · Uncorrected" in report) == (True, True)


def test_a_distributor_that_is_verified_only_as_such_is_not_measured_on_its_office(plant, firm):
    mandate = distributor(plant, firm, 50)
    firm.log(mandate, 10)
    firm.log(mandate, 10000, source=None, source_name="Another rack")
    assessment = draft_of(mandate).assessment
    assert (assessment.base, assessment.remaining_percent, assessment.material) == (1000000, 1, False)


def test_a_source_wrongly_declared_outside_the_figure_is_an_error_of_all_its_tonnes(plant, firm):
    declaration = plant.draft(50000, year=2021)
    plant.add(declaration, "other.reported", reported(9000, category="mobile_equipment")["inputs"], name="Generators")
    mandate = firm.engaged(plant, declaration)
    source = content_of_version(mandate.version).file.sources[1]
    found = recalculate(mandate.version, source, reported(9000)["inputs"]).recalculated
    error = working.log_recalculation(firm.verifier, mandate, found, timezone.now())
    assessment = draft_of(mandate).assessment
    assert (error.tonnes, assessment.remaining_percent, assessment.material) == (9000, 18, True)
