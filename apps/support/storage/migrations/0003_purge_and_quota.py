from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("storage", "0002_parsed_tables"),
    ]

    operations = [
        migrations.CreateModel(
            name="Quota",
            fields=[
                ("organization_id", models.UUIDField(primary_key=True, serialize=False)),
                ("megabytes", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="UnnamedFile",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("since", models.DateTimeField()),
            ],
        ),
    ]
