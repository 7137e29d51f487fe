"""Release 1.0.0 and this checkout, each on a stack of its own, with the same data: made by 1.0.0, then migrated."""

import compileall
import json
import shutil
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any

import psycopg

from apps.common.canonical import fingerprint
from config.embedded_database import PostgresServer
from config.paths import CODE_DIR
from tests.accounts.factories import PASSWORD
from tests.faults.filer import Visitor
from tests.faults.stack import Stack

EARLIER, COMMIT = "1.0.0", "81ca564"
# Release 1.0.0 needs it, and this one does not.
DROPPED_PACKAGE = "python-calamine==0.10.0"
HERE = Path(__file__).parent


def unpack_earlier_release(folder: Path) -> Path:
    """As it would be installed: with its French and its bytecode."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=CODE_DIR, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", f"--target={folder}", DROPPED_PACKAGE], check=True)
    for catalogue in folder.glob("locale/**/*.po"):
        subprocess.run(["msgfmt", "--output-file", catalogue.with_suffix(".mo"), catalogue], check=True)
    compileall.compile_dir(folder / "apps", quiet=1)
    return folder


@dataclass(frozen=True)
class Seed:
    """A folder with what `seed.py` made: a dump, the stored files, and who is who."""

    folder: Path

    @classmethod
    def made_by(cls, earlier_code: Path, sizes: tuple[int, ...], kept_in: Path, scratch: Path) -> "Seed":
        """It takes a minute or two, so it is kept for the day."""
        seed = cls(kept_in / fingerprint([sizes, (HERE / "seed.py").read_text(), datetime.now(UTC).date()])[:16])
        if not (seed.folder / "cast.json").exists():
            with Stack() as stack:
                stack.open(scratch, earlier_code)
                stack.migrate()
                cast = _run_script(stack, "seed.py", *sizes)
                shutil.copytree(stack.data, seed.folder / "data", dirs_exist_ok=True)
                _run_postgres(stack, "pg_dump", "--no-owner", f"--file={seed.folder / 'dump.sql'}")
            (seed.folder / "cast.json").write_text(json.dumps(cast))
        return seed

    @property
    def cast(self) -> dict[str, Any]:
        return json.loads((self.folder / "cast.json").read_text())


class Installation(Stack):
    """A release on a copy of the seed, with everyone signed in. None of its own services is started yet."""

    def install(self, folder: Path, code: Path, seed: Seed) -> None:
        self.open(folder, code)
        shutil.copytree(seed.folder / "data", self.data, dirs_exist_ok=True)
        _run_postgres(self, "psql", "--quiet", "--set=ON_ERROR_STOP=1", f"--file={seed.folder / 'dump.sql'}")
        self.migrate()
        if code == CODE_DIR:
            # The worker's first job after the upgrade.
            assert self.run(["qc-emissions", "rebuild_review"]).returncode == 0
        self.cast = seed.cast
        parts = [*(headers for _, headers in self.cast["pages"].values()), *self.cast["editors"], *self.cast["filers"]]
        self.sessions = _run_script(self, "sign_in.py", PASSWORD, *{part.get("person", 0) for part in parts})
        self.database = self.enter_context(psycopg.connect(self.database_url, autocommit=True))
        # As PostgreSQL would have done over the years.
        self.database.execute("VACUUM ANALYZE")

    def cookies_of(self, person: int) -> dict[str, str]:
        return {"sessionid": self.sessions[str(person)]}

    def visitor(self, person: int | None) -> Visitor:
        visitor = Visitor(self)
        visitor.cookies = self.cookies_of(person) if person else {}
        return visitor

    def value(self, query: str, *parameters: object) -> Any:
        return self.database.execute(query, parameters).fetchone()[0]


def _run_script(stack: Stack, name: str, *arguments: object) -> Any:
    command = [sys.executable, "-P", str(HERE / name), *map(str, arguments)]
    done = subprocess.run(command, env=stack.environment, cwd=stack.data, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def _run_postgres(stack: Stack, program: str, *options: str) -> None:
    path = PostgresServer(stack.folder / "postgres").bin_path / program
    subprocess.run([path, f"--dbname={stack.database_url}", *options], check=True, stdout=subprocess.DEVNULL)
