import io

import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from apps.declarations.services.documents import remove_document
from apps.declarations.uploading import store_for
from apps.support.storage import quota
from apps.support.storage.errors import QuotaError
from apps.verification.services.papers import add_paper
from tests.declarations.factories import make_plant
from tests.verification.factories import make_mandate

pytestmark = pytest.mark.django_db
SIZE = 600_000


@pytest.fixture
def plant(settings):
    settings.STORAGE_QUOTA_MEGABYTES = 1
    return make_plant()


@pytest.fixture
def attach(client):
    def send(plant, declaration, letter):
        """Gives the error, if there is one."""
        client.force_login(plant.preparer)
        file = SimpleUploadedFile("facture.txt", letter * SIZE)
        response = client.post(reverse("declarations:documents", args=[declaration.pk]), {"file": file})
        return None if response.status_code == 302 else response.context["form"].errors["file"][0]

    return send


def test_the_quota_is_the_organization_s_and_removing_a_file_makes_room(plant, attach, settings):
    first, second, other = plant.start(2016), plant.start(2017), make_plant()
    assert attach(plant, first, b"a") is None
    assert attach(plant, second, b"b")
    assert len(list(settings.MEDIA_ROOT.glob("??/*"))) == 1
    assert attach(other, other.start(2016), b"b") is None
    remove_document(plant.preparer, first.draft.documents.get(), timezone.now())
    assert attach(plant, second, b"b") is None
    assert attach(plant, first, b"b") is None


def test_a_full_quota_stops_no_signature_and_what_is_signed_takes_no_room(plant, attach, settings, monkeypatch):
    declaration = plant.draft("12000")
    attach(plant, declaration, b"a")
    assert attach(plant, declaration, b"b")
    store_for(declaration, b"t" * SIZE, needed_to_sign=True)
    monkeypatch.setattr(quota, "RESERVE_MEGABYTES", 1)
    with pytest.raises(QuotaError):
        store_for(declaration, b"t" * 3 * SIZE, needed_to_sign=True)
    plant.sign(declaration)
    assert attach(plant, plant.correct(declaration, "13000"), b"b") is None


def test_a_verification_body_has_its_own(plant):
    mandate = make_mandate(plant.file("12000"))

    def add(letter):
        add_paper(mandate.verifier, mandate, timezone.now(), title="Note", file=ContentFile(letter * SIZE, "a.txt"))

    add(b"a")
    with pytest.raises(QuotaError):
        add(b"b")


def test_one_organization_is_given_more(plant, attach):
    declaration, organization, output = plant.start(2016), str(plant.establishment.operator_id), io.StringIO()
    attach(plant, declaration, b"a")
    call_command("storage_quota", organization, "--megabytes=2", stdout=output)
    assert f"{organization}  1 of 2 MB" in output.getvalue()
    assert attach(plant, declaration, b"b") is None
    call_command("storage_quota", organization, "--usual", stdout=output)
    assert attach(plant, declaration, b"c")
    with pytest.raises(CommandError, match="id"):
        call_command("storage_quota", "--megabytes=2")
