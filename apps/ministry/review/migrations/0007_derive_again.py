from django.db import migrations
from django.db.migrations.state import StateApps

# The register keeps showing what it showed, until the worker has derived every copy again from the record.
FILL_COLUMNS = """
UPDATE review_case AS copy SET version_id = declaration.in_force_id
    FROM declarations_declaration AS declaration WHERE declaration.id = copy.declaration_id;
UPDATE review_standing AS copy SET version_id = declaration.in_force_id
    FROM declarations_declaration AS declaration WHERE declaration.id = copy.declaration_id;
UPDATE review_standing
    SET published_co2e = total_co2e, published_origin = CASE WHEN imported THEN 'imported' ELSE 'declared' END
    WHERE imported OR accepted;
"""


def ask_for_a_rebuild(apps: StateApps, schema_editor: object) -> None:
    for totals in apps.get_model("review", "YearTotals").objects.all():
        totals.groups = [["imported" if imported else "declared", *rest] for imported, *rest in totals.groups]
        totals.save()
    if apps.get_model("facilities", "Establishment").objects.exists():
        apps.get_model("review", "StaleStanding").objects.create()


class Migration(migrations.Migration):
    dependencies = [("review", "0006_standing")]

    operations = [migrations.RunSQL(FILL_COLUMNS), migrations.RunPython(ask_for_a_rebuild)]
