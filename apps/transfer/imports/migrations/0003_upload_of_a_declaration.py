import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("imports", "0002_one_kind_of_upload")]

    operations = [
        migrations.RemoveField("upload", "source"),
        migrations.RemoveField("rememberedmatch", "titles"),
        migrations.AddField("rememberedmatch", "answers", models.JSONField(blank=True, default=list)),
        migrations.AlterField(
            "upload",
            "declaration",
            models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="declarations.declaration"
            ),
        ),
    ]
