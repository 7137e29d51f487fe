import os
import secrets
from pathlib import Path

from apps.common.private_files import create_once
from config.paths import data_dir


def stored_secret_key(path: Path) -> str:
    """The key in `path`, made on first use and readable by its owner alone."""
    # Django's deployment check knows this prefix, so production refuses the key wherever it is copied.
    create_once(path, lambda: f"django-insecure-{secrets.token_urlsafe(50)}".encode())
    return path.read_text().strip()


def use_demo_secret_key() -> None:
    """Before the settings are read. Child processes inherit it."""
    if not os.environ.get("SECRET_KEY"):
        os.environ["SECRET_KEY"] = stored_secret_key(data_dir() / "secret-key")
