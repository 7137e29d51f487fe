"""The tests' fixtures without their shortcuts: here the database waits for the disk, and the collector is Python's."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from secrets import token_hex

import pytest

from benchmarks.releases import EARLIER, Installation, Seed, unpack_earlier_release
from config.embedded_database import embedded_database
from config.paths import CODE_DIR, data_dir
from tests.conftest import _isolated, committed, django_db_setup  # noqa: F401

pytest_plugins = ["tests.faults.conftest"]

# Establishments with ten years of history, people who edit, and declarations to sign.
SIZES, TRIAL_SIZES = (300, 50, 300), (10, 10, 20)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--trial", action="store_true", help="run at a tiny size, to try the benchmark itself")


@pytest.fixture(scope="session")
def is_trial(pytestconfig: pytest.Config) -> bool:
    return pytestconfig.getoption("trial")


@pytest.fixture(scope="session")
def database_url() -> Iterator[str]:
    with embedded_database(data_dir() / "postgres") as url:
        yield url


@pytest.fixture(scope="session")
def earlier_code() -> Path:
    return unpack_earlier_release(data_dir() / EARLIER)


@pytest.fixture(scope="session")
def installed(
    earlier_code: Path, is_trial: bool, pytestconfig: pytest.Config
) -> Callable[..., AbstractContextManager[Installation]]:
    """`with installed() as stack` is this checkout, and `installed(earlier=True)` is release 1.0.0."""
    sizes = TRIAL_SIZES if is_trial else SIZES
    seed = Seed.made_by(earlier_code, sizes, pytestconfig.cache.mkdir("seeds"), data_dir() / "seeding")

    @contextmanager
    def install(*, earlier: bool = False) -> Iterator[Installation]:
        with Installation() as stack:
            stack.install(data_dir() / token_hex(4), earlier_code if earlier else CODE_DIR, seed)
            yield stack

    return install
