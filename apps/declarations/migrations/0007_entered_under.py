from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("declarations", "0006_operators_of_versions")]

    operations = [
        migrations.AddField(
            model_name="draftsource", name="entered_under", field=models.CharField(blank=True, max_length=80)
        )
    ]
