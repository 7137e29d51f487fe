import pytest
from django.utils import timezone

from apps.ministry.review.models import Case, Publication, StoredStanding
from apps.ministry.review.register.selectors import entries
from apps.support.demo import review
from apps.support.demo.accounts import load_accounts


@pytest.mark.django_db
def test_the_demo_has_a_file_in_every_state(settings):
    settings.DEMO = True
    load_accounts()
    review.load(timezone.now())
    stages = ["accepted", "answered", "asked", "correction_requested", "to_review", "voided"]
    assert sorted(Case.objects.values_list("stage", flat=True)) == stages
    assert Case.objects.get(stage="asked").flag_kinds == ["jump", "near_threshold"]
    assert StoredStanding.objects.filter(filed_late=True, excused=True).count() == 1

    asked = Case.objects.get(stage="asked")
    review.accept(asked.declaration, timezone.now())
    review.publish(asked.year - 1, timezone.now())
    assert [(row.imported, row.operator_name == "") for row in entries(Publication.objects.get())] == [
        (True, True),
        (False, False),
    ]
    assert Case.objects.filter(stage="accepted").count() == 2
