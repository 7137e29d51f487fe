from contextlib import contextmanager
from datetime import timedelta

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from apps.declarations.services.documents import attach_document
from apps.declarations.services.sources import remove_source
from apps.ministry.review.models import HistoryFile
from apps.support.operations.tasks import chain_trail, purge_files
from apps.support.operations.trail.anchor import write_anchor
from apps.support.operations.trail.links import Head
from apps.support.storage.files import read, store
from apps.support.storage.models import StoredFile
from apps.support.storage.purge_lock import purge_held_off
from apps.support.storage.purging import purge
from apps.transfer.imports.models import Upload
from tests.declarations.factories import make_plant
from tests.meanwhile import meanwhile

pytestmark = pytest.mark.django_db


def purged_on(*days):
    return [purge(timezone.now() + timedelta(days=day), lambda sha256: False) for day in days]


def kept(settings):
    return {path.read_bytes() for path in settings.MEDIA_ROOT.glob("??/*")}


def test_only_what_nothing_has_named_for_a_week_goes(settings):
    plant = make_plant()
    attach_document(plant.preparer, plant.start(2016), store(b"attached"), "a.txt", timezone.now())
    store(b"abandoned")
    with transaction.atomic():
        store(b"of a request that failed")
        transaction.set_rollback(True)
    assert purged_on(0, 6, 7, 14) == [0, 0, 2, 0]
    assert kept(settings) == {b"attached"}
    assert read(StoredFile.objects.get()) == b"attached"


def test_a_file_that_a_draft_s_history_can_bring_back_stays(settings):
    plant = make_plant()
    declaration = plant.start(2016)
    source = plant.add(declaration)
    attach_document(plant.preparer, declaration, store(b"of a source"), "a.txt", timezone.now(), source=source)
    remove_source(plant.preparer, source, timezone.now())
    assert purged_on(0, 8) == [0, 0]
    assert kept(settings) == {b"of a source"}


def test_the_week_starts_again_when_a_file_is_stored_or_named_again():
    store(b"sent again")
    named = store(b"named for a while")
    purged_on(0)
    store(b"sent again")
    holder = HistoryFile.objects.create(file=named)
    assert purged_on(7) == [0]
    holder.delete()
    assert purged_on(8, 14, 15) == [0, 1, 1]


@pytest.mark.exhaustive
def test_neither_an_upload_nor_a_backup_under_way_loses_its_file(transactional_db, settings):
    @contextmanager
    def uploading():
        with transaction.atomic():
            file = store(b"abc")
            yield
            HistoryFile.objects.create(file=file)

    store(b"abc")
    store(b"abandoned")
    purged_on(0)
    for context in (purge_held_off, uploading):
        with meanwhile(context):
            assert purged_on(8) == [0]
    assert purged_on(9) == [1]
    assert kept(settings) == {b"abc"}


def test_the_task_spares_what_a_preview_names_and_a_store_of_another_database(settings):
    plant = make_plant()
    carried, _ = store(b"carried"), store(b"abandoned")
    Upload.objects.create(
        declaration=plant.start(2016),
        file=store(b"upload"),
        started_by=plant.preparer,
        touched_at=timezone.now(),
        outcome_json=f'{{"sha256": "{carried.sha256}"}}',
    )
    chain_trail()
    purge_files()
    with time_machine.travel(timezone.now() + timedelta(days=8)):
        write_anchor(Head(99, "of another database"))
        purge_files()
        assert len(kept(settings)) == 3
        write_anchor(Head())
        chain_trail()
        purge_files()
    assert kept(settings) == {b"carried", b"upload"}
