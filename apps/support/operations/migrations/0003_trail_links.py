import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("operations", "0002_last_scheduled_run"),
    ]

    operations = [
        migrations.CreateModel(
            name="TrailLink",
            fields=[
                ("position", models.PositiveBigIntegerField(primary_key=True, serialize=False)),
                ("event_id", models.BigIntegerField(unique=True)),
                ("facts", models.CharField(max_length=64)),
                ("words", models.CharField(max_length=64)),
                ("salt", models.CharField(max_length=32)),
                ("chain", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="UnchainedEvent",
            fields=[
                ("event_id", models.BigIntegerField(primary_key=True, serialize=False)),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="traillink",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ab7e062f4c07d5c846f7a0078452fd24735d50c2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f94a0",
                    table="operations_traillink",
                    when="BEFORE",
                ),
            ),
        ),
    ]
