"""Making, checking and revoking tokens."""

import secrets
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from apps.common.canonical import sha256
from apps.common.text import Text
from apps.declarations.access import EDITORS, regimes_reviewed_by
from apps.support.accounts import audit
from apps.support.accounts.models import User
from apps.support.accounts.roles import organizations_of
from apps.support.accounts.second_factor import has_second_factor, must_have_second_factor
from apps.support.ui.dates import day_in_quebec
from apps.transfer.api.models import Scope, Token

PREFIX = "qce_"
LIFETIMES = (30, 90, 365)
_USE_NOTED_EVERY = timedelta(minutes=5)

CREATED = Text("API token created: {name}", "Jeton d’API créé : {name}")
REVOKED = Text("API token revoked: {name}", "Jeton d’API révoqué : {name}")


def scopes_open_to(user: User) -> list[Scope]:
    open_to = {
        Scope.READ: organizations_of(user).exists(),
        Scope.WRITE: organizations_of(user, *EDITORS).exists(),
        Scope.REVIEW: bool(regimes_reviewed_by(user)),
    }
    return [scope for scope, is_open in open_to.items() if is_open]


@transaction.atomic
def create_token(user: User, name: str, scopes: Collection[str], days: int, now: datetime) -> tuple[Token, str]:
    """The token and its secret, which is kept nowhere."""
    if _lacks_second_factor(user) or not set(scopes) <= set(scopes_open_to(user)) or days not in LIFETIMES:
        raise PermissionDenied
    secret = PREFIX + secrets.token_urlsafe(32)
    token = Token.objects.create(
        user=user,
        name=name,
        sha256=sha256(secret.encode()),
        scopes=sorted(scopes),
        created_at=now,
        expires_at=now + timedelta(days=days),
    )
    changes = {
        "scopes": (None, ", ".join(token.scopes)),
        "expires_at": (None, day_in_quebec(token.expires_at).isoformat()),
    }
    audit.record(user, "api_token.created", CREATED.format(name=name), token, changes=changes)
    return token, secret


@transaction.atomic
def revoke_token(user: User, token: Token, now: datetime) -> None:
    if token.user != user:
        raise PermissionDenied
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=now):
        audit.record(user, "api_token.revoked", REVOKED.format(name=token.name), token)


def revoke_after_reset(user: User, **signal: Any) -> None:
    """Whoever had taken over the account may have made one."""
    for token in user.api_tokens.filter(revoked_at=None):
        revoke_token(user, token, timezone.now())


def token_for(secret: str, now: datetime) -> Token | None:
    """The live token that has this secret. Its use is noted."""
    token = Token.objects.select_related("user").filter(sha256=sha256(secret.encode(errors="replace"))).first()
    if token is None or not token.is_live(now) or not token.user.is_active or _lacks_second_factor(token.user):
        return None
    due = Token.objects.filter(Q(last_used_at=None) | Q(last_used_at__lt=now - _USE_NOTED_EVERY), pk=token.pk)
    # Calls made at once with one token must not wait for each other.
    with transaction.atomic(savepoint=False):
        Token.objects.filter(pk__in=due.select_for_update(skip_locked=True).values("pk")).update(last_used_at=now)
    return token


def _lacks_second_factor(user: User) -> bool:
    return must_have_second_factor(user) and not has_second_factor(user)
