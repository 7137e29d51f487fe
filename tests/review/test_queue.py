import csv
import io

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from apps.common.errors import RefusedError
from apps.facilities.services.establishments import describe_establishment
from apps.ministry.review.desk.internal import assign
from apps.ministry.review.models import StoredStanding
from tests.accounts.factories import make_ministry_member
from tests.coal_units.factories import make_station
from tests.declarations.factories import make_plant
from tests.review.conftest import signed_in
from tests.review.helpers import AWKWARD, accept, ask, case_of, mail_to, montreal, text_of, url, work
from tests.ui.browsing import main_form, switch_language


@pytest.fixture
def files():
    versions = {
        "Aciérie": make_plant(name="Aciérie", sector="iron_and_steel").file(12000, now=montreal(2017, 5, 1)),
        "Brasserie": make_plant(name="Brasserie").file(24900, now=montreal(2017, 5, 3)),
        "Cimenterie": make_plant(name="Cimenterie").file(40000, year=2015, now=montreal(2017, 5, 2)),
    }
    work()
    return versions


def listed(client, **query):
    return "".join(case.name[0] for case in client.get(url("queue", **query)).context["page"])


def test_the_queue_puts_risk_first_and_is_searched_filtered_and_sorted(files, analyst, desk):
    assert listed(desk) == "BAC"
    assert [listed(desk, order=order) for order in ("oldest", "newest", "name", "largest")] == [
        "ACB",
        "BCA",
        "ABC",
        "CBA",
    ]
    assert listed(desk, search="acierie") == listed(desk, sector="iron_and_steel") == "A"
    assert listed(desk, search=files["Cimenterie"].submission.receipt.lower()) == listed(desk, year=2015) == "C"
    assert listed(desk, flag="near_threshold") == "B"
    accept(analyst, files["Aciérie"])
    assert [listed(desk), listed(desk, stage="accepted"), listed(desk, stage="all")] == ["BC", "A", "BAC"]
    assert listed(desk, year="soon") == listed(desk, search="\0") == ""


def test_files_are_assigned_with_one_message(files, desk):
    colleague = make_ministry_member()
    ticked = [files["Aciérie"].declaration_id, files["Cimenterie"].declaration_id]
    for _ in range(2):
        desk.post(url("queue"), {"case": ticked, "assign_to": colleague.public_id})
    assert [listed(desk, assignee=colleague.public_id), listed(desk, assignee="nobody")] == ["AC", "B"]
    assert [mail.subject for mail in mail_to(colleague)] == ["2 dossiers vous sont attribués"]
    assert signed_in(colleague).get("/").context["counts"] == {"mine": 2, "unassigned": 1, "answered": 0}
    desk.post(url("assign", ticked[0]), {"assign_to": "nobody"})
    assert listed(desk, assignee="nobody") == "BA"
    assert "Tick at least" in text_of(desk.post(url("queue"), {"case": "x", "assign_to": "nobody"}, follow=True))


def test_ticked_files_stay_ticked_when_the_language_is_changed(files, desk):
    ticked = str(files["Aciérie"].declaration_id)
    page = switch_language(desk, desk.get(url("queue")), "en", case=ticked, assign_to="nobody")
    assert main_form(page).xpath(".//input[@checked]/@value") == [ticked]


def test_a_file_is_not_assigned_to_someone_who_cannot_review_it(plant, analyst):
    with pytest.raises(RefusedError):
        assign(analyst, [plant.file(12000).declaration], plant.preparer, timezone.now())


def test_exports_follow_the_filter_and_keep_text_as_text(files, desk):
    make_plant(name=AWKWARD).file(9900, year=2017)
    work()
    _, row = csv.reader(io.StringIO(desk.get(url("queue_csv", year=2017)).content.decode("utf-8-sig")))
    assert (row[0], row[9]) == (f"'{AWKWARD}", "9900")
    assert "just under the reporting threshold" in row[-1]
    sheet = load_workbook(io.BytesIO(desk.get(url("queue_xlsx", order="name")).content)).active
    cell = next(cell for cell in sheet["A"] if cell.value == AWKWARD)
    assert (sheet.max_row, cell.data_type, sheet.cell(cell.row, 10).value) == (5, "s", 9900)


def test_a_renamed_establishment_is_renamed_in_the_queue(plant):
    version = plant.file(12000)
    describe_establishment(plant.preparer, plant.establishment, {"name": "New name"})
    work()
    assert case_of(version).name == "New name"


def test_the_alphabetical_order_ignores_accents(desk):
    for name in ("Forge", "Érablière", "distillerie"):
        make_plant(name=name).file(12000)
    work()
    assert listed(desk, order="name") == "dÉF"
    assert [row.name[0] for row in desk.get(url("campaign", year=2016)).context["page"]] == list("dÉF")


def test_each_regimes_reviewers_have_its_files_and_no_other(files, analyst, desk):
    station, ours = make_station(name="Station"), files["Brasserie"]
    unit, federal = station.register(), signed_in(station.reviewer)
    station.plant.sign(station.report(unit, 2021))
    theirs = station.plant.sign(station.report(unit, 2022))
    own = theirs.declaration_id

    assert (listed(federal), listed(desk)) == ("SS", "BAC")
    assert "Brasserie" not in text_of(federal.get("/")) + text_of(federal.get(url("queue_csv")))
    assert federal.get(url("case", ours.declaration_id)).status_code == desk.get(url("case", own)).status_code == 404
    assert {federal.get(url(name)).status_code for name in ("campaign", "history", "publications")} == {403}
    assert str(analyst) not in text_of(federal.get(url("queue")))
    assert "Contrôles automatiques" not in text_of(federal.post(url("case", own), {"note": "Ours"}, follow=True))
    assert "2021, version 1" in text_of(federal.get(url("compare", own)))

    question = ask(station.reviewer, theirs)
    assert desk.get(question.get_absolute_url()).status_code == 404
    signed_in(station.plant.preparer).post(question.get_absolute_url(), {"text": "Here"})
    assert mail_to(station.reviewer)[-1].subject.startswith("Réponse reçue")
    federal.post(url("accept", own, theirs.pk))
    work()
    assert (case_of(theirs).stage, StoredStanding.objects.filter(name="Station").count()) == ("accepted", 0)


def test_the_desk_is_closed_to_a_filer(plant):
    filer, place = signed_in(plant.signatory), plant.establishment.pk
    names = ["queue", "queue_csv", "queue_xlsx", "campaign", "history", "publications"]
    addresses = [*map(url, names), url("publish", 2016), url("withdraw", 2016), url("excuse", place, 2016)]
    assert {filer.post(address).status_code for address in [*addresses, url("record_outside", place)]} == {403}


def test_a_filter_that_cannot_be_read_gives_an_error_and_no_empty_export(plant, desk):
    plant.file(12000)
    page = text_of(desk.get(url("queue", year="last")))
    assert ("There is a problem" in page, "No file matches" in page) == (True, False)
    assert desk.get(url("queue_csv", year="last")).status_code == 404
