"""Access is denied unless granted: every route, for every kind of person."""

import pytest
from django.urls import reverse

from apps.declarations.models import Declaration, Draft
from apps.other_reports.coal_units.models import Unit
from apps.support.accounts.models import AuditEvent
from tests.access.reading import faults_of_a_reader, refused_links
from tests.access.routes import (
    FEDERAL,
    FILER,
    LIMITED,
    MINISTRY,
    OF_THE_OPERATOR,
    PUBLIC,
    READ_ONLY,
    REVIEWER,
    SIGNED_IN,
    VERIFIER,
    all_routes,
    audience_of,
)
from tests.access.visitors import Visitor, is_refusal, methods_for
from tests.access.world import SECRETS, World

INSIDERS = {FILER, MINISTRY, VERIFIER, REVIEWER, FEDERAL}
# No one has anything to see at these in this state of things, so only their refusals are checked.
EMPTY = {
    "verification:follow_up",
    "verification:sample",
    "verification:draft_iso_report",
    "operations:metrics",
    "editions:remove_row",
    "editions:add_column",
    "editions:column",
    "editions:remove_column",
    "editions:remove_table",
    "editions:withdraw",
}


def faults_of(route, path, visitors):
    audience, answered = audience_of(route), False
    for visitor in visitors:
        if visitor.name == READ_ONLY and audience not in (PUBLIC, SIGNED_IN) and FILER in audience:
            yield from faults_of_a_reader(visitor, route, path)
            continue
        if visitor.name == LIMITED and route in OF_THE_OPERATOR:
            page = visitor.ask("GET", path)
            if page.status_code != 200 or "Verrerie" in page.words or "Vendue" in page.words:
                yield f"{route}: the {LIMITED} must get it, without the other establishments"
            yield from refused_links(visitor, route, page)
            continue
        entitled = visitor.name in (INSIDERS | {READ_ONLY} if audience in (PUBLIC, SIGNED_IN) else audience)
        for method in methods_for(route):
            if entitled and (answered or audience in (PUBLIC, SIGNED_IN)):
                continue
            response = visitor.ask(method, path)
            answered |= entitled and response.status_code not in (401, 403, 404, 405)
            open_to_them = audience == PUBLIC or (audience == SIGNED_IN and visitor.name != "anonymous")
            if not entitled and not open_to_them and not is_refusal(response):
                yield f"{route}: {visitor.name} got {response.status_code} to {method}"
            if not entitled and (shown := [secret for secret in SECRETS if secret in response.words]):
                yield f"{route}: {visitor.name} saw {shown}"
    if not answered and audience not in (PUBLIC, SIGNED_IN) and route not in EMPTY:
        yield f"{route}: nobody entitled was answered, so its refusals prove nothing"


def faults_between_files(world, visitors):
    """Those who have a right to some files get nothing of the others."""
    by_name = {visitor.name: visitor for visitor in visitors}
    unit = Unit.objects.get()
    closed = {
        MINISTRY: [
            *Declaration.objects.filter(subject=str(unit.pk)),
            *Declaration.objects.filter(pk__in=Draft.objects.filter(corrects=None).values("pk"), versions=None),
        ],
        FEDERAL: list(Declaration.objects.exclude(subject=str(unit.pk))),
        VERIFIER: list(
            Declaration.objects.exclude(
                grants__organization__in=world.people[VERIFIER].memberships.values("organization")
            )
        ),
    }
    for name, declarations in closed.items():
        assert len(declarations) >= 3
        for declaration in declarations:
            paths = [
                declaration.get_absolute_url(),
                reverse("review:case", args=[declaration.pk]),
                *(version.get_absolute_url() for version in declaration.versions.all()),
            ]
            yield from (
                f"{path}: open to the {name}" for path in paths if not is_refusal(by_name[name].ask("GET", path))
            )
    trail = by_name[MINISTRY].ask("GET", reverse("accounts:audit_all") + "?q=Four+de+fusion").words
    if (
        "Source ajoutée" in trail
        or AuditEvent.objects.filter(for_ministry=True, target_name__contains="fédéral").exists()
    ):
        yield "the ministry's audit trail shows a draft or a federal file"
    for route in ("review:queue", "review:queue_csv", "declarations:submissions", "api:v1:list_cases"):
        federal, ministry = (by_name[name].ask("GET", reverse(route)).words for name in (FEDERAL, MINISTRY))
        if ("Verrerie" in federal, "Centrale" in federal, "Verrerie" in ministry, "Centrale" in ministry) != (
            False,
            True,
            True,
            False,
        ):
            yield f"{route}: each government must see its own files, and only those"


@pytest.mark.exhaustive
def test_no_one_gets_what_is_not_theirs(db, settings):
    settings.DEMO = True
    world = World()
    visitors = [Visitor(world, name) for name in world.people]
    routes = dict(all_routes())
    assert len(routes) > 200
    faults = list(faults_between_files(world, visitors))
    for visitor in visitors:
        if visitor.name in (READ_ONLY, LIMITED):
            faults += refused_links(visitor, "ui:home", visitor.ask("GET", "/"))
    for route, parameters in routes.items():
        faults += faults_of(route, reverse(route, kwargs=world.arguments(route, parameters)), visitors)
    assert not faults, "\n".join(faults)
