import os
from pathlib import Path

BASE_DIR = Path(__file__).resolve().parent.parent


def data_dir() -> Path:
    """Where one machine keeps its database, files, queue and keys."""
    return Path(os.environ.get("QC_DATA_DIR", BASE_DIR / "var")).resolve()
