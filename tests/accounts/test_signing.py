from datetime import timedelta

import pytest
import time_machine
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.core.cache import cache
from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone

from apps.support.accounts.attempts import FailedAttemptsMiddleware
from apps.support.accounts.signing import SignatureForm, may_sign
from tests.accounts.factories import PASSWORD, add_second_factor, current_code, make_user


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(timezone.now(), tick=False) as traveller:
        yield traveller


@pytest.fixture
def signer(db):
    return add_second_factor(make_user())


def sign(user, **changes):
    form = SignatureForm({"attest": "on", "password": PASSWORD, "code": current_code()} | changes, user=user)
    form.is_valid()
    return form


def test_a_signature_reports_its_factors(signer):
    assert sign(signer).factors == ["password", "totp"]


@pytest.mark.parametrize(("field", "value"), [("attest", ""), ("password", "wrong"), ("code", "x"), ("code", "é")])
def test_each_part_is_needed_and_a_refusal_does_not_spend_the_code(signer, field, value):
    refused = sign(signer, **{field: value})
    assert (list(refused.errors), refused.factors) == ([field], [])
    assert sign(signer).is_valid()


def test_a_code_works_once(signer):
    recovery_code = RecoveryCodes.activate(signer).get_unused_codes()[0]
    assert sign(signer, code=recovery_code).factors == ["password", "recovery_codes"]
    assert list(sign(signer, code=recovery_code).errors) == ["code"]
    assert [sign(signer).is_valid(), sign(signer).is_valid()] == [True, False]


def test_an_account_with_no_password_signs_with_its_code(db):
    assert sign(add_second_factor(make_user(password=None)), password="").factors == ["totp"]


def test_only_the_demo_does_without_a_second_factor(db, settings):
    user = make_user()
    assert not may_sign(user)
    assert sign(user).has_error("__all__", "no_second_factor")
    settings.DEMO = True
    assert sign(user).factors == ["password"]


def test_five_failures_stop_signing_for_five_minutes(signer, clock):
    for _ in range(5):
        sign(signer, password="wrong")
    assert list(sign(signer).errors) == ["__all__"]
    clock.shift(timedelta(minutes=5, seconds=1))
    assert sign(signer).is_valid()


@pytest.mark.parametrize("rolled_back", [True, False])
@pytest.mark.parametrize(("failures", "allowed"), [(4, True), (5, False)])
def test_a_failure_counts_once_whatever_becomes_of_its_transaction(signer, rf, rolled_back, failures, allowed):
    @transaction.atomic
    def view(request):
        sign(signer, password="wrong")
        transaction.set_rollback(rolled_back)
        return HttpResponse()

    for _ in range(failures):
        FailedAttemptsMiddleware(view)(rf.post("/"))
    assert sign(signer).is_valid() is allowed


def test_signing_and_its_throttle_go_on_without_redis(signer, settings, tmp_path):
    stopped = {"BACKEND": "apps.support.accounts.cache.RedisOrDatabaseCache", "LOCATION": f"unix://{tmp_path}/redis"}
    settings.CACHES = {"default": stopped, "database": settings.CACHES["default"]}
    assert sign(signer).is_valid()
    for _ in range(5):
        sign(signer, password="wrong")
    assert cache.get(f"signing-failures:{signer.pk}")
    assert list(sign(signer).errors) == ["__all__"]
