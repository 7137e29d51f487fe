import json

from django.db import migrations
from django.db.migrations.state import StateApps


def name_operators(apps: StateApps, schema_editor: object) -> None:
    versions = apps.get_model("declarations", "Version").objects
    for version_id, text in versions.values_list("pk", "document__text").iterator(chunk_size=20):
        if operator := json.loads(text).get("identity", {}).get("operator"):
            versions.filter(pk=version_id).update(operator=operator["id"])


class Migration(migrations.Migration):
    dependencies = [("declarations", "0005_standing")]

    # A version never changes. This only fills its new column from its own document.
    operations = [
        migrations.RunSQL("SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE declarations_version DISABLE TRIGGER USER"),
        migrations.RunPython(name_operators),
        migrations.RunSQL("ALTER TABLE declarations_version ENABLE TRIGGER USER"),
    ]
