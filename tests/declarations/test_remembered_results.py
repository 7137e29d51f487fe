import pytest
from django.utils import timezone

from apps.declarations.services import sources
from apps.declarations.services.editing import Seen
from tests.declarations.factories import GAS, content_of, make_plant

pytestmark = pytest.mark.django_db


def test_a_state_is_added_up_once_and_any_change_shows():
    plant, now = make_plant(), timezone.now()
    source = plant.add(declaration := plant.start())
    first = content_of(declaration).result
    assert content_of(declaration).result is first

    # 1,889.07 t for each million cubic metres, rounded up.
    doubled = GAS | {"quantity": "2000000"}
    source = sources.save_source(plant.preparer, source, None, now, inputs=doubled)
    assert (first.total_co2e, content_of(declaration).result.total_co2e) == (1890, 3779)
    assert content_of(declaration).result.can_submit

    typing = {"name": "inputs.quantity", "label": "Quantity", "text": "2000000"}
    sources.save_source(plant.preparer, source, Seen(source.revision, "tab", typing=typing), now, inputs=doubled)
    assert not content_of(declaration).result.can_submit
