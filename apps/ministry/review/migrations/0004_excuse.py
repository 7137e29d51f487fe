import pgtrigger.migrations
from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("declarations", "0004_excuse"),
        ("review", "0003_recalculation"),
    ]

    # The model moves from `review` to `declarations`. Its table stays, and has its new trigger by now.
    operations = [
        pgtrigger.migrations.RemoveTrigger(model_name="excuse", name="permanent"),
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.DeleteModel(
                    name="Excuse",
                ),
            ]
        ),
    ]
