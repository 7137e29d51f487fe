from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("operations", "0001_initial")]

    operations = [
        migrations.RenameModel("Pulse", "LastScheduledRun"),
        migrations.RenameField("LastScheduledRun", "felt_at", "ran_at"),
    ]
