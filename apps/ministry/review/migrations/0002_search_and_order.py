from typing import Any

from django.db import migrations, models

from apps.common.folding import fold


def fill(apps: Any, schema_editor: Any) -> None:
    cases = apps.get_model("review", "Case").objects
    described = apps.get_model("facilities", "Establishment").objects
    for key, *names in described.values_list("pk", "name", "operator__organization__name", "npri_id"):
        cases.filter(declaration__establishment=key).update(searched=fold(" ".join(filter(None, names))))


class Migration(migrations.Migration):
    dependencies = [
        ("review", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="case",
            name="searched",
            field=models.TextField(default=""),
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
