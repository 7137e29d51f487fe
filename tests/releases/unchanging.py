"""The migrations and shipped editions, which are never edited once they are released."""

from pathlib import Path

from apps.common.canonical import sha256

ROOT = Path(__file__).parents[2]


def hashes_of_files():
    editions = [path for header in ROOT.glob("apps/**/edition.toml") for path in header.parent.glob("*.toml")]
    paths = sorted([*ROOT.glob("apps/**/migrations/[0-9]*.py"), *editions])
    return [f"{sha256(path.read_bytes())}  {path.relative_to(ROOT).as_posix()}" for path in paths]
