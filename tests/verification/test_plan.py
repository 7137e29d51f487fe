import hashlib
from decimal import Decimal as D

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.services import drafts, sources
from apps.verification.long_tables import samples_of
from apps.verification.plan import plan_of
from apps.verification.services import mandates, papers
from tests.declarations.factories import GAS
from tests.protocols.helpers import reported
from tests.review.conftest import signed_in
from tests.review.helpers import text_of
from tests.verification.factories import add_stack


def test_the_heaviest_sources_are_planned_and_tests_lapse_with_their_inputs(plant, firm):
    declaration = plant.draft(3000, 70000, 6000, 20000, 1000)
    mandate = firm.engaged(plant, declaration)
    plan = plan_of(mandate)
    # 70% and 20% pass 80%, and 6% alone could be material.
    assert [(line.weight, line.settled.to_test) for line in plan.lines] == [
        (70, True), (20, True), (6, True), (3, False), (1, False),
    ]  # fmt: skip
    shown = [line.mark for line in plan.left_to_test]
    papers.mark_tested(firm.verifier, mandate, shown, timezone.now())
    assert (plan.percent_planned, plan.percent_tested, plan_of(mandate).percent_tested) == (96, 0, 96)

    for name, tonnes in (("Source 4", 19000), ("Source 5", 2000)):
        source = declaration.draft.sources.get(name=name)
        sources.save_source(plant.preparer, source, None, timezone.now(), inputs=reported(tonnes)["inputs"])
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    assert (plan_of(mandate).percent_tested, plan_of(mandate).lines[1].changed_since_test) == (76, True)
    with pytest.raises(RefusedError, match="A source changed"):
        papers.mark_tested(firm.verifier, mandate, shown, timezone.now())


def test_risk_follows_the_method_and_the_change_from_last_year(plant, firm):
    for year, tonnes in ((2015, 30000), (2016, 39000)):
        declaration = plant.draft(tonnes, year=year)
        plant.add(declaration)
        if year == 2015:
            plant.sign(declaration)
    plant.add(declaration, inputs=GAS | {"quantity": "1000"}, name="Dryer")
    found = {
        line.entry.source.name: (line.proposal.risk, [reason.en for reason in line.proposal.reasons])
        for line in plan_of(firm.engaged(plant, declaration)).lines
    }
    assert found == {
        "Source 1": ("high", ["No protocol of the regulation gives its figure", "Change from last year: 30%"]),
        "Boiler": ("low", []),
        "Dryer": ("medium", ["New since last year"]),
    }


def test_a_small_source_with_substituted_data_and_a_breach_is_planned(plant, firm):
    declaration = plant.draft(90000)
    months = [
        {"start": "2016-01-01", "quantity": "1000", "heat_value": "38"},
        {"start": "2016-07-01", "quantity": "1000"},
    ]
    inputs = {
        "fuel": "natural_gas",
        "use": "industrial",
        "flowmeter": "billing",
        "volume_conditions": "20C",
        "periods": months,
    }
    source = plant.add(declaration, "qc1.measured_heat_value", inputs)
    drafts.justify(plant.preparer, declaration, {(str(source.identity), "source_unverifiable"): "Lost"}, timezone.now())
    line = plan_of(firm.engaged(plant, declaration)).lines[1]
    assert (line.settled.risk, line.settled.to_test) == ("high", True)
    assert {"Breaches: 1", "Some data is substituted"} <= {reason.en for reason in line.proposal.reasons}


def test_anyone_can_draw_the_sample_again_and_a_larger_one_holds_it(plant, firm):
    declaration = plant.start()
    stack = add_stack(plant, declaration)
    mandate, client = firm.engaged(plant, declaration), signed_in(firm.verifier)
    seed = mandate.draft.sample_seed
    ranked = sorted(range(2, 368), key=lambda row: hashlib.sha256(f"{seed}:readings:{row}".encode()).digest())
    (sample,) = samples_of(mandate, plan_of(mandate).lines[0])
    assert (sample.population, sample.numbers, sample.grid.rows[0][2]) == (366, sorted(ranked[:25]), D(10))

    page = reverse("verification:source_plan", args=[mandate.pk, stack.identity])
    seen = client.get(page).context["form"]["seen"].value()
    assert client.post(page, {"risk": "high", "sample_size": "80", "tested": "on", "seen": seen}).url == page
    lines = client.get(f"{page}samples/readings.csv").content.decode("utf-8-sig").splitlines()
    assert [int(line.split(",")[0]) for line in lines[1:]] == sorted(ranked[:80])
    assert plan_of(mandate).percent_tested == 100
    assert "not saved yet" in text_of(client.post(page, {"risk": "low", "sample_size": "25", "seen": seen}))
    asking = reverse("verification:ask", args=[mandate.pk], query={"source": stack.identity, "table": "readings"})
    assert f"\n{ranked[0]} · 2016-" in client.get(asking).context["form"]["text"].value()
