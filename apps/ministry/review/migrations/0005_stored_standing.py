from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("review", "0004_excuse")]

    operations = [
        migrations.AlterModelTable(name="standing", table="review_standing"),
        migrations.RenameModel(old_name="Standing", new_name="StoredStanding"),
    ]
