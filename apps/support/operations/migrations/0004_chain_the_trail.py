from itertools import islice
from typing import Any

from django.db import migrations

from apps.support.operations.trail.links import FACTS, WORDS, Head, links_after

TRIGGER = """
CREATE FUNCTION await_link() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO operations_unchainedevent (event_id) VALUES (NEW.id) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE TRIGGER awaits_its_link AFTER INSERT ON accounts_auditevent FOR EACH ROW EXECUTE FUNCTION await_link();
"""


def chain_existing_events(apps: Any, schema_editor: Any) -> None:
    link = apps.get_model("operations", "TrailLink")
    rows = apps.get_model("accounts", "AuditEvent").objects.order_by("pk").values(*FACTS, *WORDS).iterator()
    links = links_after(Head(), ((row["id"], row) for row in rows))
    while batch := list(islice(links, 2000)):
        link.objects.bulk_create(link(**columns) for columns in batch)


class Migration(migrations.Migration):
    dependencies = [("operations", "0003_trail_links"), ("accounts", "0004_trail_for_ministry")]

    # The trigger comes first: it locks the table, so that no event falls between the two.
    operations = [migrations.RunSQL([TRIGGER]), migrations.RunPython(chain_existing_events)]
