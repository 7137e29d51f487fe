"""A read-only member follows every link of an unfinished draft, a state in which `World` has no declaration."""

import re
from html import unescape
from types import SimpleNamespace

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.signature_requests import services
from apps.support.accounts.models import Role
from tests.access.reading import refused_links
from tests.access.visitors import Visitor
from tests.accounts.factories import make_member
from tests.declarations.factories import GAS, make_plant


@pytest.mark.exhaustive
def test_no_page_of_an_unfinished_draft_offers_a_reader_what_would_refuse_them(db):
    plant, now = make_plant(fax="", phone=""), timezone.now()
    declaration = plant.draft(30000, year=now.year - 1)
    blank = plant.add(declaration, inputs={}, name="Blank")
    plant.add(declaration, inputs=GAS | {"quantity": "900000000"}, name="Doubtful")
    services.send(plant.preparer, declaration, now, signatory=plant.signatory)
    services.send_back(plant.signatory, declaration, now, comments={str(blank.identity): "Empty"})
    services.send(plant.preparer, declaration, now, signatory=plant.signatory)
    person = make_member(plant.establishment.operator.organization, Role.READER)
    reader = Visitor(SimpleNamespace(people={"reader": person}, tokens={}), "reader")

    to_open, seen, faults = ["/"], {"/", reverse("facilities:register")}, []
    while to_open:
        page = reader.ask("GET", path := to_open.pop())
        faults += refused_links(reader, path, page)
        links = set(map(unescape, re.findall(r'href="(/(?:declarations|establishments|operators)/[^"#]*)', page.words)))
        to_open += links - seen
        seen |= links
    assert blank.get_absolute_url() in seen
    assert not faults, "\n".join(faults)
