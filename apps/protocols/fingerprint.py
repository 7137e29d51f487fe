import hashlib
from functools import cache
from pathlib import Path


@cache
def engine_fingerprint() -> str:
    """Changes with any calculation code or shipped figure, so that no cached result outlives an upgrade."""
    apps = Path(__file__).parent.parent
    files = [path for app in ("common", "protocols") for path in (apps / app).rglob("*")]
    digest = hashlib.sha256()
    for path in sorted(path for path in files if path.suffix in (".py", ".toml")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
