"""A compiled query gives what Django's own gives, and an answer read once is never stale."""

import pytest
from django.db import transaction
from django.db.models import Count

from apps.declarations.models import Declaration, DraftSource, Version
from apps.support.accounts.models import User
from apps.support.database.compiled import compiled, compiled_together
from apps.support.database.reading_once import read_once, reading_once
from tests.accounts.factories import make_user
from tests.declarations.factories import make_plant

pytestmark = pytest.mark.django_db


def columns(row):
    return {name: value for name, value in vars(row).items() if name != "_state"}


def test_rows_have_their_relations_annotations_and_types(django_assert_num_queries):
    def build(ids, year):
        versions = Version.objects.filter(declaration__establishment__in=ids, declaration__year__gte=year)
        related = versions.select_related("declaration", "submission__voiding")
        return related.annotate(attached=Count("files")).order_by("-declaration__year")

    plant, other, query = make_plant(), make_plant(), compiled(build)
    for year in (2014, 2015, 2016):
        plant.file("12000.5", year=year)
    other.file("1", year=2016)
    expected = list(build([plant.establishment.pk], 2015))
    with django_assert_num_queries(1):
        found = query([plant.establishment.pk], 2015)
        assert [(each.declaration.year, each.is_submitted, each.is_voided) for each in found] == [
            (2016, True, False),
            (2015, True, False),
        ]
    assert [*map(columns, found)] == [*map(columns, expected)]
    assert columns(found[0].submission) == columns(expected[0].submission)
    assert [each.declaration.establishment_id for each in query([other.establishment.pk], 0)] == [
        other.establishment.pk
    ]
    assert query([], 0) == []


def test_several_querysets_are_read_in_one_statement_each_in_its_order(django_assert_num_queries):
    @compiled_together
    def query(key):
        return (
            DraftSource.objects.filter(draft=key).order_by("-name").values_list("name", flat=True),
            Version.objects.filter(declaration=key),
            Declaration.objects.filter(pk=key).select_related("draft"),
            DraftSource.objects.filter(draft=key).values_list("name", "monitoring_system"),
        )

    declaration = make_plant().draft("1", "2")
    with django_assert_num_queries(1):
        found = query(declaration.pk)
        assert found[2][0].draft.sections == {}
    assert found == [["Source 2", "Source 1"], [], [declaration], [("Source 1", False), ("Source 2", False)]]


@read_once
def name_of(key):
    return User.objects.get(pk=key).name


def test_an_answer_lasts_for_its_request_alone(django_assert_num_queries):
    first, second = make_user(name="First"), make_user(name="Second")
    with django_assert_num_queries(2), reading_once():
        assert [name_of(user.pk) for user in (first, second, first)] == ["First", "Second", "First"]
    with django_assert_num_queries(2):
        assert name_of(first.pk) == name_of(first.pk)


def test_a_write_is_seen_and_so_is_its_undoing():
    user = make_user(name="Before")
    with reading_once():
        assert name_of(user.pk) == "Before"
        with transaction.atomic():
            User.objects.filter(pk=user.pk).update(name="After")
            assert name_of(user.pk) == "After"
            transaction.set_rollback(True)
        assert name_of(user.pk) == "Before"


def test_an_answer_is_read_again_after_a_lock(django_assert_num_queries):
    user = make_user()
    with django_assert_num_queries(3), reading_once():
        name_of(user.pk)
        User.objects.select_for_update(no_key=True).get(pk=user.pk)
        name_of(user.pk)
