from datetime import date

import pytest
from django.utils import timezone

from apps.facilities.models import Establishment
from apps.verification.models import Mandate
from apps.verification.services import working
from apps.verification.services.transmitting import transmit_report
from apps.verification.visits import visit_reasons
from tests.facilities.factories import make_operator
from tests.verification.factories import UNITS, cement_draft, left_to_do, make_firm, make_report, pdf_upload


def reasons(mandate):
    return [reason.en for reason in visit_reasons(Mandate.objects.get(pk=mandate.pk))]


def verified(plant, firm, year, conclusion="positive", transmitted=True):
    """With a visit."""
    return make_report(plant.sign(cement_draft(plant, year)), conclusion, transmitted=transmitted, firm=firm)


def test_earlier_editions_want_a_visit_every_year(plant, firm):
    verified(plant, firm, 2022)
    mandate = firm.engaged(plant, cement_draft(plant, 2023))
    assert visit_reasons(mandate) is None
    assert "at least one visit" in left_to_do(mandate)[0]


def test_a_visit_serves_for_three_years_in_a_row(plant, firm):
    verified(plant, firm, 2023)
    for year in (2024, 2025):
        mandate, today = firm.engaged(plant, plant.sign(cement_draft(plant, year)).declaration), timezone.localdate()
        whole = {"started_on": today, "ended_on": today, "reasonable_assurance": True, "statement": "Fiable."}
        working.save_draft(firm.verifier, mandate, whole | {"conclusion": "positive"}, iso_report=pdf_upload())
        assert reasons(mandate) == []
        transmit_report(plant.signatory, firm.sign(mandate), timezone.now())
    third = firm.engaged(plant, cement_draft(plant, 2026))
    assert reasons(third) == ["Without one, the designated verifier would have made no visit in 3 years in a row."]
    assert "at least one visit" in left_to_do(third)[0]


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("another body", "no earlier verification"),
        ("absence", "for 3 years"),
        ("negative", "was negative"),
        ("source", "sources have changed"),
        ("unit", "kinds of reference unit"),
        ("judgment", "necessary: A new meter"),
        ("closure", "closes"),
    ],
)
def test_each_case_of_section_6_8_calls_for_one(plant, firm, case, words):
    body, year = make_firm() if case == "another body" else firm, 2021 if case == "absence" else 2024
    verified(plant, body, year, "negative" if case == "negative" else "positive")
    other_units = {"reference_units": [{"name": "Ciment", "unit": "t", "quantity": "5"}]}
    declaration = cement_draft(plant, sections=other_units if case == "unit" else UNITS)
    if case == "source":
        plant.add(declaration)
    mandate = firm.engaged(plant, declaration)
    if case == "judgment":
        working.save_draft(firm.verifier, mandate, {"visit_reason": "A new meter"})
    if case == "closure":
        Establishment.objects.filter(pk=plant.establishment.pk).update(closed_on=date(2025, 12, 31))
    (reason,) = reasons(mandate)
    assert words in reason


def test_a_change_of_operator_calls_for_one(plant, firm):
    verified(plant, firm, 2024)
    mandate = firm.engaged(plant, cement_draft(plant))
    Mandate.objects.filter(pk=mandate.pk).update(operator=make_operator())
    assert reasons(mandate) == ["The operator has changed since the body’s last verification."]


def test_another_bodys_withheld_conclusion_is_not_given_away(plant, firm):
    verified(plant, firm, 2023)
    verified(plant, make_firm(), 2024, "negative", transmitted=False)
    assert reasons(firm.engaged(plant, cement_draft(plant))) == []
