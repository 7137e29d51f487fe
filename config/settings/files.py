"""Stored files and the seal. `docs/storage.md` and `docs/seal.md` explain the variables."""

from typing import Any

from config.paths import data_dir
from config.settings.environment import env

MEDIA_ROOT = data_dir() / "files"
MAX_UPLOAD_BYTES = 100 * 1024 * 1024
FILE_UPLOAD_HANDLERS = [
    "apps.support.storage.uploads.SizeLimitHandler",
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "django.core.files.uploadhandler.TemporaryFileUploadHandler",
]
STORAGE_QUOTA_MEGABYTES = env.int("QC_STORAGE_QUOTA_MB", default=5120)
# host:port, or the path of a Unix socket.
CLAMAV_ADDRESS = env.str("QC_CLAMAV_ADDRESS", default="")

STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "apps.support.storage.folder.FolderStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _bucket := env.str("QC_S3_BUCKET", default=""):
    STORAGES["default"] = {
        "BACKEND": "apps.support.storage.bucket.BucketStorage",
        "OPTIONS": {
            "bucket_name": _bucket,
            "endpoint_url": env.str("QC_S3_ENDPOINT_URL", default=None),
            "region_name": env.str("QC_S3_REGION", default=None),
            "access_key": env.str("QC_S3_ACCESS_KEY"),
            "secret_key": env.str("QC_S3_SECRET_KEY"),
            "timeout": env.float("QC_S3_TIMEOUT", default=10),
        },
    }

# The certificates, in PEM, of a private authority that vouches for the mail server.
MAIL_CA_FILE = env.str("QC_MAIL_CA_FILE", default="")

# A PKCS#12 file, or a PEM file with the key, its certificate and any intermediate certificates.
# With none, a demo key is made, which `check --deploy` refuses.
SEAL_KEY_FILE = env.str("QC_SEAL_KEY_FILE", default="")
SEAL_KEY_PASSWORD = env.str("QC_SEAL_KEY_PASSWORD", default="")
SEAL_TIMESTAMP_URL = env.str("QC_SEAL_TIMESTAMP_URL", default="")
SEAL_TRUSTED_DIR = env.str("QC_SEAL_TRUSTED_DIR", default=str(data_dir() / "seal" / "trusted"))
SEAL_DEMO_KEY_FILE = str(data_dir() / "seal" / "demo-key.pem")
