from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def record_as_periods(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Release 1.0.0 asked for the end of a compliance period, which does not say that the coverage ended."""
    for row in apps.get_model("facilities", "Establishment").objects.filter(covered_from__isnull=False):
        years = {"first_year": row.covered_from, "last_year": row.covered_until}
        row.market = [{"status": "covered", **years, "may_be_renewed": True}]
        row.save(update_fields=["market"])
    # A table cannot be altered while its deferred checks are pending.
    schema_editor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    schema_editor.execute("SET CONSTRAINTS ALL DEFERRED")


class Migration(migrations.Migration):
    dependencies = [("facilities", "0004_standing")]

    operations = [
        migrations.AddField(
            model_name="establishment",
            name="market",
            field=models.JSONField(blank=True, default=list, verbose_name="carbon-market status"),
        ),
        migrations.AddField(
            model_name="establishment",
            name="extended_duty",
            field=models.BooleanField(default=False, verbose_name="nine-year duty to report"),
        ),
        migrations.RemoveConstraint(model_name="establishment", name="coverage_is_a_period"),
        migrations.RunPython(record_as_periods),
        migrations.RemoveField(model_name="establishment", name="covered_from"),
        migrations.RemoveField(model_name="establishment", name="covered_until"),
    ]
