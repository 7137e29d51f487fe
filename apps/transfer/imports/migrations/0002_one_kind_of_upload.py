from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def choices_as_answers(apps: Any, schema_editor: Any) -> None:
    """The keys of a file's reference become one answer, which the filer can withdraw."""
    question = {"en": "How the file is read", "fr": "Lecture du fichier"}
    label = {"en": "As you chose earlier", "fr": "Selon vos choix précédents"}
    for upload in apps.get_model("imports", "Upload").objects.exclude(choices={}):
        answer = {"question": question, "label": label, "patch": upload.choices}
        upload.choices = {"parts": [{"source": str(upload.source_identity), "answers": [answer], "recalled": True}]}
        upload.save(update_fields=["choices"])


class Migration(migrations.Migration):
    dependencies = [("imports", "0001_initial"), ("declarations", "0002_document_originals")]

    operations = [
        migrations.RenameModel("TableImport", "Upload"),
        migrations.AddField("upload", "kind", models.CharField(default="table", max_length=20), preserve_default=False),
        migrations.AddField(
            "upload",
            "declaration",
            models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="declarations.declaration"
            ),
        ),
        migrations.AddField("upload", "source_identity", models.UUIDField(blank=True, null=True)),
        migrations.AddField("upload", "basis", models.CharField(blank=True, max_length=64)),
        migrations.AddField("upload", "failure", models.JSONField(blank=True, null=True)),
        migrations.AddField("upload", "confirmed", models.BooleanField(default=False)),
        migrations.AlterField("upload", "table", models.CharField(blank=True, max_length=80)),
        migrations.AlterField("upload", "outcome_json", models.TextField(blank=True)),
        # With no basis, each file is read again, with its answers, when its page is next opened.
        migrations.RunSQL(
            [
                "SET CONSTRAINTS ALL IMMEDIATE",
                """
                UPDATE imports_upload AS upload
                SET declaration_id = source.draft_id, source_identity = source.identity, outcome_json = ''
                FROM declarations_draftsource AS source WHERE source.id = upload.source_id
                """,
            ]
        ),
        migrations.RunPython(choices_as_answers),
        migrations.AddField("rememberedmatch", "share", models.TextField(blank=True)),
    ]
