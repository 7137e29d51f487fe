from decimal import Decimal as D

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.content import content_of_version
from apps.declarations.services import sources
from apps.verification.long_tables import Replacement
from apps.verification.on_file import unit_field
from apps.verification.recalculation import recalculate
from apps.verification.services import mandates, working
from tests.review.conftest import signed_in
from tests.review.helpers import text_of
from tests.ui.browsing import fields
from tests.verification.factories import add_stack, cement_draft, draft_of, kiln, left_to_do


def with_values(mandate, inputs=None, *replacements):
    source = content_of_version(mandate.version).file.sources[0]
    return recalculate(mandate.version, source, inputs or source.inputs, replacements)


def log(firm, mandate, outcome):
    return working.log_recalculation(firm.verifier, mandate, outcome.recalculated, timezone.now())


@pytest.mark.parametrize(
    ("december", "tonnes", "clinker", "material"),
    [(10119, "62.38456", 119, False), (10120, "62.9088", 120, True), (9880, "62.9088", 120, True)],
)
def test_an_error_in_a_reference_unit_is_material_from_a_thousandth(firm, amended, december, tonnes, clinker, material):
    error = log(firm, amended, with_values(amended, kiln(december)))
    assessment = draft_of(amended).assessment
    (unit,) = assessment.reference_units
    assert (error.tonnes, unit.base, unit.remaining, assessment.material) == (D(tonnes), 120000, clinker, material)
    assert f"10,000 t declared, {december:,} t for the verifier" in error.description
    assert any("only be negative" in message for message in left_to_do(firm.complete(amended))) == material


def test_it_is_logged_once_and_only_on_the_version_that_it_was_made_on(plant, firm, amended):
    with pytest.raises(RefusedError, match="no error to log"):
        log(firm, amended, with_values(amended))
    outcome = with_values(amended, kiln(11000))
    log(firm, amended, outcome)
    with pytest.raises(RefusedError, match="already logged"):
        log(firm, amended, outcome)
    sources.save_source(plant.preparer, amended.declaration.draft.sources.get(), None, timezone.now(), inputs=kiln(1))
    mandates.hand_over(plant.preparer, amended, timezone.now(), of_draft=True)
    with pytest.raises(RefusedError, match="handed over version 2"):
        log(firm, amended, outcome)


def test_a_value_that_cannot_be_read_gives_its_error_and_no_figure(amended):
    outcome = with_values(amended, kiln("a lot"))
    assert (outcome.recalculated, outcome.findings[0].row, outcome.findings[0].column) == (None, 12, "clinker")


def test_a_declared_reference_unit_is_recalculated_apart_from_any_source(plant, firm):
    def units(quantity):
        return {"reference_units": [{"name": "Ciment", "unit": "t", "quantity": quantity}]}

    mandate = firm.engaged(plant, cement_draft(plant, sections=units("200000")))
    error = log(firm, mandate, recalculate(mandate.version, None, units("199.5 kt")))
    (unit,) = draft_of(mandate).assessment.reference_units
    assert (error.tonnes, unit.remaining, unit.remaining_percent, unit.material) == (0, 500, D("0.25"), True)

    client, page = signed_in(firm.verifier), reverse("verification:edit_error", args=[mandate.pk, error.pk])
    typed = fields(client.get(page))
    assert "still holds this error" in text_of(client.post(page, typed | {"corrected": "on", "correction": "Done"}))
    client.post(page, typed | {unit_field("ciment"): "199"})
    assert not draft_of(mandate).assessment.material


@pytest.mark.parametrize(
    ("row", "value", "multiplies", "expected"),
    [
        (100, "25", False, 15),
        (100, "1.5", True, 5),
        (None, "1.02", True, D("73.2")),
        (None, "9", False, 366),
        (1, "25", False, "no row 1"),
        (100, "-1", True, "below zero"),
    ],
)
def test_a_row_or_a_column_of_a_file_takes_the_verifiers_value(plant, firm, row, value, multiplies, expected):
    declaration = plant.start()
    add_stack(plant, declaration)
    mandate = firm.engaged(plant, declaration)
    replacement = Replacement(table="readings", column="co2", row=row, value=value, multiplies=multiplies)
    outcome = with_values(mandate, None, replacement)
    if isinstance(expected, str):
        assert expected in outcome.findings[0].message.en
    else:
        assert (outcome.recalculated.figures[0].declared, outcome.recalculated.tonnes) == (3660, expected)


def test_the_page_logs_a_row_of_a_file_in_one_step(plant, firm):
    declaration = plant.start()
    stack = add_stack(plant, declaration)
    mandate, client = firm.engaged(plant, declaration), signed_in(firm.verifier)
    page = reverse("verification:recalculate_source", args=[mandate.pk, stack.identity])
    cell = {"column": "readings.co2", "row": "100", "action": "replace", "value": "25"}
    typed = fields(client.get(page)) | {f"replacement-0-{name}": value for name, value in cell.items()}
    assert "Enter a whole number" in text_of(client.post(page, typed | {"replacement-0-row": "x", "log": ""}))
    assert "handed over version 1 after" in text_of(client.post(page, typed | {"version": "7", "log": ""}))
    client.post(page, typed | {"file": ""})
    client.post(page, typed | {"log": "", "note": "Strip chart"})
    error = mandate.misstatements.get()
    assert (error.tonnes, error.description.splitlines()[0], "row 100" in error.description) == (
        15,
        "Strip chart",
        True,
    )
    assert "3,660 t CO₂e declared, 3,675 recalculated" in mandate.papers.get().notes
