import django.db.models.deletion
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("declarations", "0005_standing"),
        ("facilities", "0004_standing"),
        ("review", "0005_stored_standing"),
    ]

    # Decisions, questions and answers move to `declarations`. Their tables stay, and have their new triggers by now.
    operations = [
        pgtrigger.migrations.RemoveTrigger(
            model_name="answer",
            name="permanent",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="answerfile",
            name="permanent",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="decision",
            name="permanent",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="question",
            name="sent_is_kept",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="question",
            name="sent_is_unchanged",
        ),
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.DeleteModel(
                    name="AnswerFile",
                ),
                migrations.DeleteModel(
                    name="Answer",
                ),
                migrations.DeleteModel(
                    name="Question",
                ),
                migrations.DeleteModel(
                    name="Decision",
                ),
            ],
        ),
        migrations.CreateModel(
            name="FormerIdentifier",
            fields=[
                ("external_id", models.CharField(max_length=40, primary_key=True, serialize=False)),
            ],
        ),
        migrations.RemoveIndex(
            model_name="storedstanding",
            name="review_stan_year_944961_idx",
        ),
        migrations.AddField(
            model_name="case",
            name="version",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="declarations.version",
            ),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="determined",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="must_verify",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="next_actor",
            field=models.CharField(
                blank=True,
                choices=[("operator", "Operator"), ("body", "Verification body"), ("ministry", "Ministry")],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="opinion",
            field=models.CharField(blank=True, max_length=10),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="published_co2e",
            field=models.PositiveBigIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="published_edition",
            field=models.CharField(blank=True, max_length=80),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="published_opinion",
            field=models.CharField(blank=True, max_length=10),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="published_origin",
            field=models.CharField(
                blank=True,
                choices=[
                    ("declared", "Accepted declaration"),
                    ("imported", "Imported total"),
                    ("determined", "Determined by the Minister"),
                ],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="under_correction",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="storedstanding",
            name="version",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="declarations.version",
            ),
        ),
        migrations.AddField(
            model_name="yeartotals",
            name="counted_at",
            field=models.DateTimeField(auto_now=True, null=True),
        ),
        migrations.AlterField(
            model_name="storedstanding",
            name="sector",
            field=models.CharField(
                blank=True,
                choices=[
                    ("aluminium", "Aluminum production"),
                    ("cement", "Cement production"),
                    ("lime", "Lime production"),
                    ("iron_and_steel", "Iron and steel production"),
                    ("refining", "Petroleum refining"),
                    ("pulp_and_paper", "Pulp and paper"),
                    ("petrochemicals", "Petrochemical manufacturing"),
                    ("hydrogen", "Hydrogen production"),
                    ("soda_ash", "Sodium carbonate production"),
                    ("adipic_acid", "Adipic acid production"),
                    ("lead", "Lead production"),
                    ("zinc", "Zinc production"),
                    ("titanium_dioxide", "Titanium dioxide production"),
                    ("electricity_generation", "Electricity generation"),
                    ("electricity_trade", "Electricity imports and exports"),
                    ("gas_network", "Natural gas transmission and distribution"),
                    ("oil_and_gas", "Oil and gas exploration and production"),
                    ("fuel_distribution", "Fuel distribution"),
                    ("landfill", "Landfill"),
                    ("mining", "Mining, iron ore pellets and ilmenite"),
                    ("ferroalloys", "Ferroalloy production"),
                    ("nickel_and_copper", "Nickel and copper production"),
                    ("glass", "Glass production"),
                    ("nitric_acid", "Nitric acid production"),
                    ("electricity_network", "Electricity transmission and distribution"),
                    ("other", "Other sector"),
                ],
                max_length=30,
            ),
        ),
        migrations.AddIndex(
            model_name="storedstanding",
            index=models.Index(fields=["year", "-published_co2e", "establishment"], name="published_largest_first"),
        ),
        migrations.AddField(
            model_name="formeridentifier",
            name="establishment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="facilities.establishment"
            ),
        ),
    ]
