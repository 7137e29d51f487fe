import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.support.accounts.models import Role
from apps.support.storage.files import store
from apps.verification import urls
from apps.verification.models import Report, SealedReport
from apps.verification.services import mandates, papers, requests, team, working
from apps.verification.services.transmitting import transmit_report
from tests.accounts.factories import PASSWORD, add_second_factor, current_code, make_member, make_ministry_member
from tests.declarations.factories import make_plant
from tests.facilities.factories import make_establishment
from tests.verification.factories import add_stack, cement_draft, draft_of, make_firm, pdf_bytes, pdf_upload

BODY, EMITTER = {"administrator", "verifier", "reviewer"}, {"preparer", "signatory"}
READERS = BODY | EMITTER
# Who opens each page, while the report is signed and not transmitted.
OPEN_TO = {
    **dict.fromkeys(["mandate", "sign", "draft_iso_report", "review", "source_plan", "sample"], BODY),
    **dict.fromkeys(["paper_file", "archive"], BODY),
    **dict.fromkeys(["request", "attachment"], READERS),
    **{name: {"verifier", "reviewer"} for name in ("declare", "recalculate", "recalculate_source")},
    **{name: {"verifier"} for name in ("ask", "ask_on_error", "add_paper", "remove_paper")},
    **{name: {"verifier"} for name in ("ask_for_review", "mark_tested", "close_request")},
    "team": {"administrator"},
    **{name: {"administrator"} for name in ("accept", "decline", "designate", "resign", "add_accreditation")},
    **{name: {"verifier"} for name in ("add_visit", "remove_visit", "add_error", "edit_error", "remove_error")},
    **{name: {"verifier"} for name in ("follow_up", "draft")},
    **dict.fromkeys(["of_declaration", "offer", "hand_over", "confirm", "withdraw"], EMITTER),
    **dict.fromkeys(["report", "pdf", "report_file", "iso_report"], READERS),
    **dict.fromkeys(["body", "accreditation", "certificate"], BODY | {"analyst"}),
    **{name: {"analyst"} for name in ("bodies", "withdraw_approval")},
    "edit_body": {"administrator", "analyst"},
    "transmit": {"signatory"},
    "mandates": BODY | {"other verifier"},
    "register": READERS | {"analyst", "other verifier", "other emitter", "removed"},
}


def page(client, user, name, *args):
    client.force_login(user)
    response = client.get(reverse(name, args=args) if ":" in name else name)
    assert response.status_code == 200
    return re.sub(r"[ \n]+", " ", response.text)


def routes(patterns, parameters=()):
    for pattern in patterns:
        names = (*parameters, *pattern.pattern.converters)
        yield from routes(pattern.url_patterns, names) if hasattr(pattern, "url_patterns") else [(pattern.name, names)]


@pytest.mark.exhaustive
def test_every_page_opens_to_its_people_alone(client, plant, firm):
    earlier = firm.engaged(plant, plant.file(30000, year=2015).declaration)
    old_error = firm.log(earlier, 10)
    transmit_report(plant.signatory, firm.sign(firm.complete(earlier)), timezone.now())
    declaration = cement_draft(plant)
    stack = add_stack(plant, declaration)
    mandate = firm.engaged(plant, plant.sign(declaration).declaration)
    working.follow_up(firm.verifier, mandate, old_error.pk, progress="Done", resolved=True)
    paper = papers.add_paper(firm.verifier, mandate, timezone.now(), title="Notes", file=pdf_upload())
    question = requests.send_request(firm.verifier, mandate, "Why?", timezone.now())
    answer = requests.answer_request(plant.preparer, question, "Because", timezone.now(), [(store(b"1"), "a.csv")])
    error, report = firm.log(mandate, 10), firm.sign(firm.complete(mandate))
    SealedReport.objects.create(report=report, pdf=store(pdf_bytes()), sealed_at=timezone.now())
    other_plant, other_firm, organization = make_plant(), make_firm(), firm.body.organization
    other_firm.engaged(other_plant, other_plant.draft(30000))
    people = {
        "administrator": make_member(organization, Role.ADMINISTRATOR),
        "verifier": make_member(organization, Role.VERIFIER),
        "reviewer": firm.reviewer,
        "removed": make_member(organization, Role.ADMINISTRATOR, Role.VERIFIER),
        "preparer": plant.preparer,
        "signatory": plant.signatory,
        "analyst": make_ministry_member(),
        "other verifier": other_firm.verifier,
        "other emitter": other_plant.signatory,
    }
    people["removed"].memberships.update(ended_at=timezone.now())
    team.declare_no_conflict(people["verifier"], mandate, timezone.now())
    ids = {
        "source_id": stack.identity,
        "table": "readings",
        "paper_id": paper.pk,
        "question_id": question.pk,
        "attachment_id": answer.files.get().pk,
        "declaration_id": mandate.declaration_id,
        "mandate_id": mandate.pk,
        "visit_id": mandate.visits.get().pk,
        "report_id": report.pk,
        "body_id": firm.body.pk,
        "accreditation_id": firm.body.accreditations.get().pk,
    }
    opened = {}
    for who, user in people.items():
        client.force_login(user)
        for name, parameters in routes(urls.urlpatterns):
            known = ids | {"error_id": old_error.pk if name == "follow_up" else error.pk}
            url = reverse(f"verification:{name}", args=[known[parameter] for parameter in parameters])
            response = client.get(url)
            response.getvalue()
            if response.status_code == 200:
                opened.setdefault(name, set()).add(who)
            elif who == "reviewer" and response.status_code in (302, 405):
                refusal = client.post(url, follow=True) if response.status_code == 405 else client.get(response.url)
                assert "takes no part" in refusal.text, name
            elif client.post(url, {"reason": "None"}).status_code not in (403, 404):
                assert response.status_code == 405, (who, name)
                opened.setdefault(name, set()).add(who)
    assert opened == OPEN_TO


def test_an_offer_shows_no_figure_and_a_withdrawal_closes_the_workspace(client, plant, firm):
    mandate = firm.offered(plant, plant.draft(31234))
    for url in ("/", "/mandates/", mandate.get_absolute_url()):
        assert "31,234" not in page(client, firm.verifier, url)
    closed = [mandate.version.get_absolute_url(), reverse("verification:sign", args=[mandate.pk])]
    assert [client.get(url).status_code for url in closed] == [404, 404]
    mandates.accept_mandate(firm.verifier, mandate, firm.verifier, timezone.now(), independent=True)
    assert "31,234" in page(client, firm.verifier, mandate.get_absolute_url())
    assert [client.get(url).status_code for url in closed] == [200, 200]
    mandates.withdraw_mandate(firm.verifier, mandate, "Conflict", timezone.now())
    assert "31,234" not in page(client, firm.verifier, mandate.get_absolute_url())
    assert [client.get(url).status_code for url in closed] == [404, 404]


def test_what_was_being_written_when_the_mandate_was_withdrawn_is_shown_to_its_author(client, plant, firm, mandate):
    mandates.withdraw_mandate(plant.preparer, mandate, "Another body", timezone.now())
    url, typed = reverse("verification:draft", args=[mandate.pk]), {"statement": "An <b>hour of work"}
    client.force_login(firm.verifier)
    shown = client.post(url, typed).content.decode()
    assert ("An &lt;b&gt;hour of work" in shown, "“Withdrawn”" in shown) == (True, True)
    client.force_login(plant.preparer)
    assert str(mandate) not in client.post(url, typed).content.decode()


def test_the_emitter_sees_only_the_errors_that_are_shared(client, plant, firm, mandate):
    firm.log(mandate, 10, description="Shared <b>finding", shared=True)
    firm.log(mandate, 10, description="Private finding")
    shown = page(client, plant.preparer, "verification:of_declaration", mandate.declaration_id)
    assert ("Shared &lt;b&gt;finding" in shown, "Private finding" in shown) == (True, False)


@pytest.mark.parametrize("name", ["declarations:declaration", "declarations:sign", "verification:of_declaration"])
def test_the_emitter_is_told_when_its_draft_no_longer_matches(client, plant, firm, name):
    mandate = firm.engaged(plant, declaration := plant.draft(30000))
    firm.sign(firm.complete(mandate))
    assert "transmet aussi le rapport" in page(client, plant.signatory, name, declaration.pk)
    plant.add(declaration, "other.reported", declaration.draft.sources.get().inputs, name="More")
    shown = page(client, plant.signatory, name, declaration.pk)
    assert ("ne correspond plus à la version 1" in shown, "transmet aussi le rapport" in shown) == (True, False)


def test_the_signatory_is_told_that_signing_transmits_the_report(client, plant, firm):
    mandate = firm.engaged(plant, declaration := plant.draft(30000))
    signatory = add_second_factor(make_member(plant.establishment.operator.organization, Role.SIGNATORY, language="en"))

    def above_the_button():
        return page(client, signatory, "declarations:sign", declaration.pk).partition('id="signature"')[2]

    assert "If it does before you sign, your signature also transmits that report" in above_the_button()
    firm.log(mandate, 2000)
    report = firm.sign(firm.complete(mandate, "negative"))
    told = ("Your signature also transmits the verification report", "is: negative.", report.get_absolute_url())
    assert [words for words in told if words not in above_the_button()] == []
    mandates.withdraw_mandate(signatory, mandate, "Another body will verify", timezone.now())
    assert "also transmits" not in above_the_button()


def test_an_excuse_covers_the_years_report_and_not_a_corrections(client, plant, firm, mandate):
    declaration, analyst = mandate.declaration, make_ministry_member(language="en")
    filer = make_member(plant.establishment.operator.organization, Role.PREPARER, language="en")
    visits = [
        *((filer, url) for url in ("/", declaration.get_absolute_url(), mandate.emitter_url)),
        *((firm.verifier, url) for url in ("/", "/mandates/", mandate.get_absolute_url())),
        (analyst, mandate.version.get_absolute_url()),
    ]

    def badges(user, url):
        shown = page(client, user, url).rpartition("Verifications to complete")[2]
        return set(re.findall(r">(Overdue|Lateness excused|Transmitted late)<", shown))

    assert [badges(*visit) for visit in visits] == [{"Overdue"}] * 7
    excuse_lateness(analyst, plant.establishment, 2016, "A flood", timezone.now())
    assert [badges(*visit) for visit in visits] == [{"Lateness excused"}] * 7
    assert "and is still owed" in page(client, filer, mandate.emitter_url)
    transmit_report(plant.signatory, firm.sign(firm.complete(mandate)), timezone.now())
    assert badges(filer, mandate.emitter_url) == {"Lateness excused"}
    # 10,000 t of 100,000 t is above 5%.
    plant.sign(plant.correct(declaration, 40000), timezone.now() - timedelta(days=2))
    assert badges(filer, mandate.emitter_url) == {"Overdue"}


def test_a_wrong_password_signs_nothing_and_a_second_click_signs_once(client, firm, mandate):
    client.force_login(firm.verifier)
    url = reverse("verification:sign", args=[firm.complete(mandate).pk])
    signature = {"content": draft_of(mandate).sha256, "attest": "on", "password": PASSWORD, "code": current_code()}
    assert "password is not correct" in client.post(url, signature | {"password": "wrong"}).text
    assert not Report.objects.exists()
    report = firm.sign(mandate)
    assert client.post(url, signature).url == report.get_absolute_url() == Report.objects.get().get_absolute_url()


def test_home_pages_say_what_is_due_in_a_constant_number_of_queries(client, plant, firm, mandate):
    def queries(user, url="/"):
        page(client, user, url)
        with CaptureQueriesContext(connection) as captured:
            page(client, user, url)
        return len(captured)

    assert "by June\xa01, 2017, and is still owed. Section 6.6 requires" in page(client, firm.verifier, "/")
    assert "au plus tard le 1er\xa0juin 2017, et reste à transmettre. L’article 6.6" in page(
        client, plant.preparer, "/"
    )
    visits = [
        (firm.verifier, "/"),
        (firm.verifier, "/mandates/"),
        (plant.preparer, "/"),
        (firm.verifier, mandate.get_absolute_url()),
    ]
    firm.log(firm.complete(mandate), 1)
    before = [queries(*visit) for visit in visits]
    for _ in range(2):
        sister = make_plant(make_establishment(plant.establishment.operator))
        firm.engaged(sister, sister.file(30000).declaration)
        firm.log(mandate, 1)
    assert [queries(*visit) for visit in visits] == before


@pytest.mark.parametrize(("tonnes", "shown"), [("1234", ">1.23%"), ("5000", ">5%"), ("5000.4", ">5.0004%")])
def test_a_percentage_is_never_rounded_onto_the_limit(client, firm, mandate, tonnes, shown):
    firm.log(mandate, tonnes)
    assert shown in page(client, firm.verifier, mandate.get_absolute_url())
