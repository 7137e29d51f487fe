import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from config.paths import data_dir


def stored_secret_key(path: Path) -> str:
    """The key in `path`, made on first use and readable by its owner alone."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as candidate, suppress(FileExistsError):
            # Django's deployment check knows this prefix, so production refuses the key wherever it is copied.
            candidate.write(f"django-insecure-{secrets.token_urlsafe(50)}")
            candidate.flush()
            # A link never overwrites, so processes that start together agree on one key.
            path.hardlink_to(candidate.name)
    return path.read_text().strip()


def use_demo_secret_key() -> None:
    """Before the settings are read. Child processes inherit it."""
    if not os.environ.get("SECRET_KEY"):
        os.environ["SECRET_KEY"] = stored_secret_key(data_dir() / "secret-key")
