"""Settings of the pytest process, which has a data folder of its own and reaches no outside service."""

import atexit
import os
import shutil
import sys
import tempfile

# Without cached bytecode, every server and command that a test starts compiles the product again.
sys.dont_write_bytecode = False
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

os.environ["QC_DATA_DIR"] = tempfile.mkdtemp(prefix="qc-test-")
atexit.register(shutil.rmtree, os.environ["QC_DATA_DIR"], ignore_errors=True)
os.environ["SECRET_KEY"] = "for-tests-only"
for name in list(os.environ):
    ours = name.startswith("QC_") and name not in ("QC_DATA_DIR", "QC_CHROMIUM", "QC_SCREENSHOTS")
    if ours or name in ("DATABASE_URL", "CELERY_BROKER_URL", "REDIS_URL", "EMAIL_URL"):
        del os.environ[name]

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
CELERY_TASK_ALWAYS_EAGER = True
