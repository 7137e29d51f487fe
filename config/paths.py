import os
from pathlib import Path

import platformdirs

CODE_DIR = Path(__file__).resolve().parent.parent
# A wheel carries templates/, static/ and locale/ inside this package.
_PACKAGED = CODE_DIR / "config" / "resources"
IS_INSTALLED = _PACKAGED.is_dir()
BASE_DIR = _PACKAGED if IS_INSTALLED else CODE_DIR


def data_dir() -> Path:
    """Where one machine keeps its database, files, queue and keys."""
    default = platformdirs.user_data_path("qc-emissions") if IS_INSTALLED else CODE_DIR / "var"
    return Path(os.environ.get("QC_DATA_DIR") or default).expanduser().resolve()
