"""Each role's main pages, with the headers that open them."""

from typing import NamedTuple

from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.transfer.api.tokens import create_token, scopes_open_to


class Visit(NamedTuple):
    path: str
    headers: dict[str, str]


def main_pages(province):
    plant, draft, mandate = province.plant, province.draft, province.mandate
    source, search = [draft.pk, draft.draft.sources.first().identity], {"search": "fictive"}
    pages = {
        "Emitter": {
            "home": "/",
            "establishment": plant.establishment.get_absolute_url(),
            "declaration": draft.get_absolute_url(),
            "source": reverse("declarations:source", args=source),
            "source’s form": reverse("declarations:edit_source", args=source),
            "fuel sheet": reverse("plant:fuel_sheet", args=[draft.pk]),
            "sign": reverse("declarations:sign", args=[draft.pk]),
        },
        "Verifier": {"home": "/", "mandate": reverse("verification:mandate", args=[mandate.pk])},
        "Ministry": {
            "home": "/",
            "queue": reverse("review:queue"),
            "queue, searched": reverse("review:queue", query=search),
            "campaign": reverse("review:campaign"),
            "figures": reverse("lists:figures"),
            "case": reverse("review:case", args=[mandate.declaration_id]),
            "directory": reverse("facilities:directory"),
            "submissions": reverse("declarations:submissions"),
            "audit trail": reverse("accounts:audit_all"),
        },
        "Public": {
            "register": reverse("review:register"),
            "register, searched": reverse("review:register", query=search),
            "totals": reverse("review:register_totals"),
        },
        "Emitter’s API": {"establishments": "/api/v1/establishments", "declarations": "/api/v1/declarations"},
        "Ministry’s API": {"cases": "/api/v1/review/cases"},
        "Public API": {"register": f"/api/v1/register/years/{province.published_year}/entries"},
    }
    headers = {
        "Emitter": signed_in(plant.signatory),
        "Verifier": signed_in(mandate.verifier),
        "Ministry": signed_in(province.analyst),
        "Emitter’s API": _bearer(plant.signatory),
        "Ministry’s API": _bearer(province.analyst),
    }
    return {
        f"{role}: {name}": Visit(path, headers.get(role, {}))
        for role, paths in pages.items()
        for name, path in paths.items()
    }


def signed_in(user):
    client = Client()
    client.force_login(user)
    return {"Cookie": f"sessionid={client.cookies['sessionid'].value}"}


def _bearer(user):
    secret = create_token(user, "Essai", scopes_open_to(user), 30, timezone.now())[1]
    return {"Authorization": f"Bearer {secret}"}
