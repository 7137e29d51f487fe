"""Two people, or two tabs, on one form of the working file."""

from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.verification.services import mandates, working
from apps.verification.services.transmitting import transmit_report
from tests.verification.factories import draft_of, pdf_upload

SAVED_BY_ANOTHER = "This was saved by someone else, or in another tab, after you opened this page."


class Tab:
    """Sends back what its page shows, as a browser does."""

    def __init__(self, client, name, *args):
        self.client, self.url = client, reverse(f"verification:{name}", args=args)
        self.response = client.get(self.url)

    @property
    def conflict(self):
        return self.response.context["form"].conflict

    def save(self, **typed):
        shown = {field.name: field.value() for field in self.response.context["form"]}
        sent = {name: value for name, value in (shown | typed).items() if value not in (None, False)}
        lines = {name: value.replace("\n", "\r\n") for name, value in sent.items() if isinstance(value, str)}
        self.response = self.client.post(self.url, sent | lines)
        return self.response.status_code == 302


@pytest.fixture
def open_tab(client, firm):
    client.force_login(firm.verifier)
    return lambda name, *args: Tab(client, name, *args)


def test_the_later_save_of_an_error_is_told_and_keeps_the_changes_of_both(open_tab, firm, mandate):
    error = firm.log(mandate, "10.5", description="A meter\nwas misread.")
    first, second = (open_tab("edit_error", mandate.pk, error.pk) for _ in range(2))
    assert first.save(description="Theirs <b>", tonnes="20", shared="on")

    assert not second.save(tonnes="30", correction="Mine")
    assert (second.conflict.reasons, second.conflict.replaced) == (
        [SAVED_BY_ANOTHER],
        [("Emissions wrongly calculated or omitted", "20")],
    )
    assert ("Your changes are not saved yet." in second.response.text, draft_of(mandate).errors[0].tonnes) == (True, 20)

    assert second.save()
    error.refresh_from_db()
    assert (error.description, error.tonnes, error.shared, error.correction) == ("Theirs <b>", 30, True, "Mine")


def test_a_third_save_is_noticed_too(open_tab, firm, mandate):
    error = firm.log(mandate, 10)
    tab = open_tab("edit_error", mandate.pk, error.pk)
    firm.log(mandate, 20, error_id=error.pk)
    assert not tab.save(tonnes="15")
    firm.log(mandate, 30, error_id=error.pk)
    assert not tab.save()
    assert [value for _label, value in tab.conflict.replaced] == ["30"]


def test_what_was_typed_about_a_removed_error_can_be_logged_again(open_tab, firm, mandate):
    error = firm.log(mandate, 10, source=None, source_name="Generator")
    tab = open_tab("edit_error", mandate.pk, error.pk)
    working.remove_error(firm.verifier, error)
    assert not tab.save(description="Mine")
    assert (tab.conflict.reasons, draft_of(mandate).errors) == (
        ["This error was removed in the meantime. Saving logs it again."],
        [],
    )
    assert tab.save()
    assert [(found.source_name, found.description, found.tonnes) for found in draft_of(mandate).errors] == [
        ("Generator", "Mine", Decimal(10))
    ]


def test_the_later_save_of_the_report_keeps_what_the_first_wrote(open_tab, mandate):
    first, second = (open_tab("draft", mandate.pk) for _ in range(2))
    assert first.save(started_on="2017-04-03", conclusion="negative", statement="Theirs <b>", iso_report=pdf_upload())

    assert not second.save(conclusion="positive", statement="Mine", corrections="None", iso_report=pdf_upload("b.pdf"))
    assert [value for _label, value in second.conflict.replaced] == ["Negative", "Theirs <b>"]
    assert [
        words for words in ("Theirs &lt;b&gt;", "Choose your file again.") if words not in second.response.text
    ] == []
    assert draft_of(mandate).statement == "Theirs <b>"

    assert second.save()
    saved = draft_of(mandate)
    assert (str(saved.started_on), saved.conclusion, saved.statement, saved.corrections, saved.iso_report.name) == (
        "2017-04-03",
        "positive",
        "Mine",
        "None",
        "rapport.pdf",
    )


def test_a_conclusion_does_not_pass_to_a_version_handed_over_meanwhile(open_tab, plant, firm, mandate):
    tab = open_tab("draft", firm.complete(mandate).pk)
    plant.correct(mandate.declaration, 31000)
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    assert not tab.save(statement="Mine")
    assert tab.conflict.reasons == ["The emitter handed over version 2 after you opened this page."]
    assert tab.save()
    assert (draft_of(mandate).conclusion, draft_of(mandate).statement) == ("", "Mine")


def test_the_later_word_on_an_earlier_error_is_told(open_tab, plant, firm):
    earlier = firm.engaged(plant, plant.file(30000, year=2015).declaration)
    error = firm.log(earlier, 10)
    transmit_report(plant.signatory, firm.sign(firm.complete(earlier)), timezone.now())
    mandate = firm.engaged(plant, plant.file(30000).declaration)
    first, second = (open_tab("follow_up", mandate.pk, error.pk) for _ in range(2))
    assert first.save(progress="Theirs", resolved="on")
    assert not second.save(progress="Mine")
    assert second.save()
    assert [(found.progress, found.resolved) for found in draft_of(mandate).earlier_errors] == [("Mine", True)]


@pytest.mark.parametrize("seen", ["", "[1]", '{"statement": []}', "{"])
def test_a_save_that_does_not_say_what_it_saw_overwrites_nothing(open_tab, firm, mandate, seen):
    assert not open_tab("draft", firm.complete(mandate).pk).save(seen=seen, statement="Mine")
    assert draft_of(mandate).statement == "Exacte et fiable."


def test_changing_an_error_keeps_its_correction_in_a_later_version(open_tab, plant, firm, mandate):
    error = firm.log(mandate, 10)
    plant.correct(mandate.declaration, 30010)
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    firm.log(mandate, 10, error_id=error.pk, corrected=True, correction="Added")
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=False)
    assert open_tab("edit_error", mandate.pk, error.pk).save(description="Reworded")
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    assert [found.corrected_in for found in draft_of(mandate).errors] == [2]
