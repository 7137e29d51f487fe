from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("exchange", "0001_initial"), ("imports", "0003_upload_of_a_declaration")]

    operations = [
        # Each keeps its id, and so its address. With no basis, it is read again when its page is next opened.
        migrations.RunSQL(
            """
            INSERT INTO imports_upload (
                id, kind, declaration_id, "table", file_id, name, started_by_id, choices, reading, attempts,
                touched_at, basis, outcome_json, confirmed
            )
            SELECT id, 'declaration', draft_id, '', file_id, name, user_id, '{}', 0, 0, sent_at, '', '', false
            FROM exchange_upload
            """
        ),
        migrations.DeleteModel("Upload"),
    ]
