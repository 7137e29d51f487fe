"""Leave these people as signing in would: with a session, and with the release's own hash of their password.

It runs on either release, and prints each person's session key as JSON. One hash serves them all, to save minutes.
"""

import json
import sys

import django
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.hashers import make_password

django.setup()

from django.contrib.sessions.backends.db import SessionStore  # noqa: E402

people = auth.get_user_model().objects.filter(pk__in=sys.argv[2:])
people.update(password=make_password(sys.argv[1]))
keys = {}
for person in people:
    session = SessionStore()
    session[auth.SESSION_KEY] = str(person.pk)
    session[auth.BACKEND_SESSION_KEY] = settings.AUTHENTICATION_BACKENDS[0]
    session[auth.HASH_SESSION_KEY] = person.get_session_auth_hash()
    session.create()
    keys[person.pk] = session.session_key
json.dump(keys, sys.stdout)
