import os
import runpy
from unittest.mock import patch

from config.paths import BASE_DIR

LOGIN = "/account/oidc/sso/login/"
CALLBACK = f"{LOGIN}callback/"


def use_provider(settings, issuer, secret="fictional"):
    """Through the environment variables, as an operating body does."""
    variables = {"ISSUER": issuer, "CLIENT_ID": "qc", "CLIENT_SECRET": secret, "NAME": "Fictive"}
    with patch.dict(os.environ, {f"QC_OIDC_{name}": value for name, value in variables.items()}):
        read = runpy.run_path(BASE_DIR / "config/settings/accounts.py")
    settings.SOCIALACCOUNT_PROVIDERS = read["SOCIALACCOUNT_PROVIDERS"]
