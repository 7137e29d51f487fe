"""Open, save, sign and seal the largest declaration allowed, and one a quarter of its size.

pytest benchmarks/largest.py -s
"""

import time
from collections.abc import Callable
from functools import partial
from io import BytesIO

import pytest
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from apps.declarations.models import DraftSource, SealedCopy, Submission
from apps.declarations.sealed_copies import make_sealed_copy
from apps.protocols.declaration import MOST_SOURCES
from apps.support.storage.files import read
from config.web_server import when_ready
from tests.accounts.factories import PASSWORD
from tests.declarations.factories import GAS, content_of, make_plant

SIZES = (MOST_SOURCES // 4, MOST_SOURCES)
# Times on one machine vary by this much.
NOISE = 1.25


def seconds(action: Callable[[], object], rounds: int = 1) -> float:
    taken = []
    for _ in range(rounds):
        started = time.perf_counter()
        action()
        taken.append(time.perf_counter() - started)
    return min(taken)


def file_with(size: int) -> dict[str, float]:
    plant, client = make_plant(), Client()
    declaration = plant.start()
    first = plant.add(declaration)
    DraftSource.objects.bulk_create(
        DraftSource(
            draft=first.draft,
            name=f"Chaudière {number}",
            method=first.method,
            inputs=GAS | {"quantity": str(100_000 + number)},
            entered_under=first.entered_under,
        )
        for number in range(1, size)
    )
    client.force_login(plant.signatory)
    whole, source = [declaration.pk], [declaration.pk, first.identity]

    def show(route: str, arguments: list[object]) -> None:
        assert client.get(reverse(route, args=arguments)).status_code == 200

    def save() -> None:
        first.refresh_from_db()
        typed = {f"inputs.{name}": value for name, value in (GAS | {"quantity": f"5{first.revision}0000"}).items()}
        about = {"about-name": first.name, "about-revision": first.revision, "about-editor": "benchmark"}
        response = client.post(reverse("declarations:edit_source", args=source), typed | about)
        assert response.headers["Location"] == first.get_absolute_url()

    pages = {
        "Open the declaration": ("declarations:declaration", whole),
        "List the sources": ("declarations:sources", whole),
        "Open the fuel sheet": ("plant:fuel_sheet", whole),
        "Open a source’s form": ("declarations:edit_source", source),
        "Open the signing page": ("declarations:sign", whole),
    }
    taken = {"Calculate every source": seconds(partial(show, "declarations:declaration", whole))}
    taken |= {name: seconds(partial(show, *page), rounds=3) for name, page in pages.items()}
    taken["Save a source"] = seconds(save, rounds=3)
    code = RecoveryCodes.activate(plant.signatory).get_unused_codes()[0]
    signature = {"content": content_of(declaration).sha256, "attest": "on", "password": PASSWORD, "code": code}
    taken["Sign"] = seconds(partial(client.post, reverse("declarations:sign", args=whole), signature))
    submission = Submission.objects.get(version__declaration=declaration)
    taken["Seal"] = seconds(partial(make_sealed_copy, submission.pk, timezone.now()))
    sealed = SealedCopy.objects.get(submission=submission)
    assert sealed.differences == []
    pdf = read(sealed.pdf)
    print(f"\n{size} sources: {len(PdfReader(BytesIO(pdf)).pages)} pages, {len(pdf) / 1e6:.1f} MB")
    return taken


@pytest.mark.django_db
def test_cost_grows_no_faster_than_size(is_trial: bool) -> None:
    # This loads the templates, the editions and the fonts. The collector is then set as in the web server.
    file_with(1)
    when_ready(None)
    few, many = (5, 20) if is_trial else SIZES
    small, large = file_with(few), file_with(many)
    for name in small:
        print(f"| {name} | {small[name]:.2f} s | {large[name]:.2f} s | {large[name] / small[name]:.1f} |")
    assert [name for name in small if large[name] / small[name] > many / few * NOISE] == []
