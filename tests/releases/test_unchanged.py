from pathlib import Path

import pytest

from apps.protocols.declaration import read_declaration
from apps.protocols.files import files_in_folder
from apps.protocols.recomputation import recompute
from tests.releases.unchanging import hashes_of_files

RELEASE = Path(__file__).parent / "1.1.0"


def test_no_released_migration_or_edition_is_edited():
    released = (RELEASE / "unchanging.txt").read_text(encoding="utf-8").splitlines()
    assert any("qc-2010" in line for line in released)
    # A file may move with its app.
    present = {line.split()[0] for line in hashes_of_files()}
    assert [line for line in released if line.split()[0] not in present] == []


@pytest.mark.parametrize("name", ["cement_plant", "landfill", "mine"])
def test_a_version_signed_under_the_rules_of_2024_recomputes(name):
    signed = read_declaration((RELEASE / f"{name}.json").read_bytes())
    assert recompute(signed, files_in_folder(RELEASE)).differences == []
