import django.db.models.deletion
from django.db import migrations, models

# A report never changes. This only fills its new column from its mandate.
NAME_OPERATORS = """
SET CONSTRAINTS ALL IMMEDIATE;
ALTER TABLE verification_report DISABLE TRIGGER USER;
UPDATE verification_report AS report SET operator_id = mandate.operator_id
    FROM verification_mandate AS mandate WHERE mandate.id = report.mandate_id;
ALTER TABLE verification_report ENABLE TRIGGER USER;
"""


class Migration(migrations.Migration):
    dependencies = [("verification", "0003_standing")]

    operations = [
        migrations.RunSQL(NAME_OPERATORS),
        migrations.AlterField(
            model_name="report",
            name="operator",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="facilities.operator"
            ),
        ),
    ]
