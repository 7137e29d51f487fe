from django.db import migrations

# Each mandate's team is its designated verifier, and whoever its visits or the audit trail show at work on it.
FORM_TEAMS = """
UPDATE verification_reportdraft SET sample_seed = gen_random_uuid();
INSERT INTO verification_member (mandate_id, user_id, is_reviewer, has_worked)
SELECT mandate_id, user_id, false, bool_or(has_worked) FROM (
    SELECT id AS mandate_id, verifier_id AS user_id, false AS has_worked
        FROM verification_mandate WHERE verifier_id IS NOT NULL
    UNION SELECT mandate_id, visitor_id, true FROM verification_visit
    UNION SELECT mandate.id, event.actor_id, true
        FROM verification_mandate AS mandate JOIN accounts_auditevent AS event
            ON event.target_type = 'verification.mandate' AND event.target_id = mandate.id::text
        WHERE event.actor_id IS NOT NULL AND event.action ~ '^(error|visit)[.]|^report[.](drafted|signed)$'
) AS people GROUP BY mandate_id, user_id;
"""


class Migration(migrations.Migration):
    dependencies = [("verification", "0005_engagement")]

    operations = [migrations.RunSQL(FORM_TEAMS)]
