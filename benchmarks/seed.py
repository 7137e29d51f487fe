"""Make the benchmarks' data. `earlier_release.py` runs this on release 1.0.0, whose modules these are.

It prints, as JSON, the people and the addresses that the benchmarks need.
"""

import json
import sys
from typing import Any

import django
from django.conf import settings

django.setup()
# `sign_in.py` gives everyone the real hash.
settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes  # noqa: E402
from apps.background import queue  # noqa: E402
from django.db import connection  # noqa: E402
from django.urls import reverse  # noqa: E402

from tests.declarations.factories import GAS, make_plant  # noqa: E402
from tests.queries import pages  # noqa: E402
from tests.queries.province import found_province  # noqa: E402


def editor() -> dict[str, Any]:
    plant = make_plant()
    source = plant.add(plant.start())
    form = reverse("declarations:edit_source", args=[source.draft_id, source.identity])
    return {"person": plant.preparer.pk, "source": source.pk, "form": form, "inputs": GAS}


def filer() -> dict[str, Any]:
    plant = make_plant()
    # Unlike an app's code, a recovery code does not lapse while a slow machine gets to it.
    code = RecoveryCodes.activate(plant.signatory).get_unused_codes()[0]
    return {"person": plant.signatory.pk, "declaration": str(plant.draft("12000").pk), "code": code}


def main(establishments: int, editors: int, filers: int) -> None:
    queue._send = lambda task, args: None
    pages.signed_in = lambda user: {"person": user.pk}
    province = found_province()
    province.grow_to(establishments)
    cast = {
        "pages": pages.main_pages(province),
        "editors": [editor() for _ in range(editors)],
        "filers": [filer() for _ in range(filers)],
    }
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM background_outgoingmail")
    json.dump(cast, sys.stdout)


main(*map(int, sys.argv[1:]))
