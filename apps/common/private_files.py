import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path


def create_once(path: Path, content: Callable[[], bytes]) -> None:
    """A file that its owner alone can read. When several processes race, the first whole file wins."""
    if path.exists():
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    # A link never overwrites, and it shares the temporary file's mode, 0600.
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft, suppress(FileExistsError):
        draft.write(content())
        draft.flush()
        os.fsync(draft.fileno())
        path.hardlink_to(draft.name)
