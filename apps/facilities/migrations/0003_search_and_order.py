from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("facilities", "0002_closure_in_tenure"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="establishment",
            index=models.Index(fields=["name", "id"], name="establishments_by_name"),
        ),
    ]
