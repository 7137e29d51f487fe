import pytest
from django.db import DatabaseError, transaction

from apps.support.accounts import audit
from apps.support.accounts.models import AuditEvent
from tests.accounts.factories import make_user


@pytest.mark.parametrize("change", [lambda events: events.update(reason="x"), lambda events: events.delete()])
def test_the_database_refuses_to_alter_the_trail(db, change):
    user = make_user()
    audit.record(user, "user.renamed", "Renamed", user, changes={"name": ("A", "B")})
    with pytest.raises(DatabaseError), transaction.atomic():
        change(AuditEvent.objects.all())
    assert AuditEvent.objects.get().changes == {"name": ["A", "B"]}
