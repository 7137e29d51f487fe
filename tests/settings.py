"""Settings of the pytest process, which has a data folder of its own and reaches no outside service."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Without cached bytecode, every server and command that a test starts compiles the product again.
sys.dont_write_bytecode = False
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

os.environ["QC_DATA_DIR"] = tempfile.mkdtemp(prefix="qc-test-")
atexit.register(shutil.rmtree, os.environ["QC_DATA_DIR"], ignore_errors=True)
os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
os.environ["SECRET_KEY"] = "for-tests-only"
for name in list(os.environ):
    ours = name.startswith("QC_") and name not in ("QC_DATA_DIR", "QC_CHROMIUM", "QC_SCREENSHOTS", "QC_SLOW_PAGES")
    if ours or name in ("DATABASE_URL", "CELERY_BROKER_URL", "REDIS_URL", "EMAIL_URL"):
        del os.environ[name]

# So that pytest alone, with no `make`, shows the present French. Django reads the catalogue before any fixture runs.
if "PYTEST_XDIST_WORKER" not in os.environ:
    _catalogue = Path(__file__).parent.parent / "locale/fr/LC_MESSAGES/django.po"
    _compiled = _catalogue.with_suffix(".mo")
    if not _compiled.exists() or _compiled.stat().st_mtime < _catalogue.stat().st_mtime:
        subprocess.run(["msgfmt", "--output-file", _compiled, _catalogue], check=True)

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
CELERY_TASK_ALWAYS_EAGER = True
