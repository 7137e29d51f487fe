"""The commands of docs/seal.md, read from it. Compose's part is played by a few lines, as the service's own user."""

import io
import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from django.core.management import CommandError, call_command

from apps.support.sealing.checking import check_seal
from apps.support.sealing.record import seal_and_store
from apps.support.sealing.trust import check_with_record
from apps.support.storage.files import read
from config.paths import BASE_DIR
from tests.sealing.certificates import make_certificate

pytestmark = pytest.mark.django_db

INSTALL_KEY, START, ADD_CERTIFICATE = (
    [line.strip() for line in block.strip().splitlines()]
    for block in re.findall(r"(?s)```sh\n(.*?)```", (BASE_DIR / "docs/seal.md").read_text(encoding="utf-8"))
)
# Only root can be someone else.
SERVICE_USER = os.geteuid() or 10001


@contextmanager
def as_the_service():
    usual = os.geteuid(), os.getegid()
    os.setegid(usual[1] or SERVICE_USER)
    os.seteuid(SERVICE_USER)
    try:
        yield
    finally:
        os.seteuid(usual[0])
        os.setegid(usual[1])


def manage(command):
    # The tests' other settings are not those of production.
    arguments = [*command.split(), *(["--tag=seal", "--fail-level=WARNING"] if command.startswith("check") else [])]
    with as_the_service():
        call_command(*arguments, stdout=(output := io.StringIO()))
    return output.getvalue()


@pytest.fixture
def folder(settings):
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        settings.SEAL_TRUSTED_DIR = Path(name) / "trusted"
        yield Path(name)


@pytest.fixture
def shell(folder, tmp_path):
    """That of a careful administrator, who has old.p12 and new.p12."""
    for name in ("old", "new"):
        key = pkcs12.serialize_key_and_certificates(b"seal", *make_certificate(f"Sceau {name}"), [], NoEncryption())
        (tmp_path / f"{name}.p12").write_bytes(key)

    def run(*lines):
        script = "\n".join(lines).replace("sudo ", "").replace("10001", str(SERVICE_USER))
        script = script.replace("-nokeys", "-nokeys -passin pass:")
        variables = os.environ | {"SEAL_FOLDER": str(folder)}
        subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=tmp_path, env=variables, umask=0o077, check=True)

    return run


def test_replacing_the_key(pdf, shell, folder, settings, tmp_path):
    settings.SEAL_KEY_FILE = tmp_path / "old.p12"
    earlier = read(seal_and_store(pdf))
    shell(*INSTALL_KEY)
    in_the_env_file, in_the_containers, said = folder / "new.p12", settings.SEAL_KEY_FILE, ""
    for line in START:
        verb, (_before, _program, command) = line.split()[2], line.partition(" qc-emissions ")
        in_the_containers = in_the_env_file if verb == "up" else in_the_containers
        settings.SEAL_KEY_FILE = in_the_env_file if verb == "run" else in_the_containers
        said += manage(command) if command else ""
    assert (in_the_containers, "Sealed by Sceau new" in said, "no issues" in said) == (in_the_env_file, True, True)
    (tmp_path / "old.p12").unlink()
    with as_the_service():
        assert check_with_record(earlier).trusted


def test_a_key_that_the_service_cannot_read_fails_the_trial(shell, folder, settings):
    shell('install --mode 000 new.p12 "$SEAL_FOLDER"')
    settings.SEAL_KEY_FILE = folder / "new.p12"
    with pytest.raises(CommandError, match="Permission denied"):
        manage("seals try")


@pytest.mark.parametrize("closed", ["trusted/old.pem", "trusted"])
def test_adding_a_certificate_to_the_folder(pdf, shell, folder, settings, tmp_path, closed):
    settings.SEAL_KEY_FILE = tmp_path / "old.p12"
    earlier = read(seal_and_store(pdf))
    shell(*INSTALL_KEY, *ADD_CERTIFICATE)
    settings.SEAL_KEY_FILE = folder / "new.p12"
    with as_the_service():
        assert check_seal(earlier).trusted
    assert "no issues" in manage("check --deploy")
    (folder / closed).chmod(0)
    with pytest.raises(CommandError, match=r"sealing\.E004.*Permission denied"):
        manage("check --deploy")
