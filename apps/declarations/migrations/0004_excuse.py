import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("review", "0001_initial"),
        ("declarations", "0003_source_groups"),
        ("facilities", "0003_search_and_order"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    # The model moves from `review` to `declarations`. Its table stays, and its trigger takes a new name.
    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="Excuse",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("year", models.PositiveSmallIntegerField()),
                        ("reason", models.TextField()),
                        ("at", models.DateTimeField()),
                        (
                            "establishment",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="facilities.establishment",
                            ),
                        ),
                        (
                            "granted_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "db_table": "review_excuse",
                        "constraints": [models.UniqueConstraint(fields=("establishment", "year"), name="excused_once")],
                    },
                ),
            ]
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="excuse",
            trigger=pgtrigger.compiler.Trigger(
                name="permanent",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="facac09c92eaab4c42b2fb35f7a3e6842705cc57",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_permanent_1d3b6",
                    table="review_excuse",
                    when="BEFORE",
                ),
            ),
        ),
    ]
