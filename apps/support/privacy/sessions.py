"""A person's sessions. The table has no column for their owner, but it is small, since expired ones are purged."""

from collections.abc import Iterator
from importlib import import_module

from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session

from apps.support.accounts.models import User


def sessions_of(person: User) -> Iterator[Session]:
    """Signed in, awaiting a security code, or holding what they had typed when their sign-in expired."""
    for session in Session.objects.iterator():
        data = session.get_decoded()
        pending = data.get("account_login")
        if (
            data.get(SESSION_KEY) == str(person.pk)
            or (isinstance(pending, dict) and pending.get("user_pk") == user_pk_to_url_str(person))
            or any(kept["person"] == person.pk for _key, kept in data.get("kept_forms", []))
        ):
            yield session


def end_sessions(person: User) -> None:
    store = import_module(settings.SESSION_ENGINE).SessionStore
    for session in list(sessions_of(person)):
        store(session.session_key).delete()
