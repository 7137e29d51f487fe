from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("background", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="outgoingmail",
            name="is_refused",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
