from typing import Any

from django.db import migrations

from apps.support.privacy.stored_secrets import decrypt_all, encrypt_anew


def encrypt_secrets(apps: Any, schema_editor: Any) -> None:
    encrypt_anew(apps.get_model("mfa", "Authenticator").objects.all())


def decrypt_secrets(apps: Any, schema_editor: Any) -> None:
    decrypt_all(apps.get_model("mfa", "Authenticator").objects.all())


class Migration(migrations.Migration):
    dependencies = [("privacy", "0001_initial"), ("mfa", "0003_authenticator_type_uniq")]

    operations = [migrations.RunPython(encrypt_secrets, decrypt_secrets)]
