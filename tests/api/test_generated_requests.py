"""Schemathesis makes requests from the OpenAPI document, sound and unsound. None may end in a server error."""

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from apps.ministry.reference.rate_limit import RateLimit
from apps.support.accounts.models import Membership, Role
from apps.transfer.api import gate
from tests.accounts.factories import add_second_factor, make_ministry_member
from tests.api.helpers import secret_for

CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


@pytest.fixture
def schema(monkeypatch):
    monkeypatch.setattr(gate, "ANONYMOUS_CALLS", RateLimit("api", most=10**6, seconds=60))
    # As Django's own test client does, or each request would close the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    application = get_wsgi_application()
    yield schemathesis.openapi.from_wsgi(
        "/api/v1/openapi.json", lambda environ, start: application(environ | {"REMOTE_ADDR": "127.0.0.1"}, start)
    )
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def with_every_scope(plant):
    ministry = make_ministry_member().memberships.get().organization
    Membership.objects.create(user=add_second_factor(plant.preparer), organization=ministry, role=Role.ANALYST)
    return secret_for(plant.preparer)


def real_ids(plant):
    """So that requests get past the 404s."""
    version, declaration = plant.file(1, year=2015), plant.draft(1)
    return {
        "establishment_id": str(plant.establishment.pk),
        "declaration_id": str(declaration.pk),
        "source_id": str(declaration.draft.sources.get().identity),
        "version_id": str(version.pk),
        "edition_id": "qc-2016",
        "method_key": "qc1.steam",
    }


@pytest.mark.exhaustive
def test_no_request_ends_in_a_server_error(schema, plant):
    ids, token = real_ids(plant), {"Authorization": f"Bearer {with_every_scope(plant)}"}
    operations = sorted((found.ok() for found in schema.get_all_operations()), key=lambda o: o.method == "delete")
    statuses = set()

    def exercise(operation):
        @settings(max_examples=6, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]))
        def call(case):
            case.path_parameters = {name: ids.get(name, value) for name, value in case.path_parameters.items()}
            for headers in ({}, token):
                response = case.call(headers=headers)
                case.validate_response(response, checks=CHECKS)
                statuses.add(response.status_code)

        call()

    for operation in operations:
        exercise(operation)
    assert statuses >= {200, 401, 404, 422}
