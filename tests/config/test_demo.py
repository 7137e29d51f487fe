"""The launcher, as real processes."""

import os
import re
import shutil
import signal
import socket
import stat
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from config.paths import CODE_DIR
from config.processes import HOST, is_healthy
from tests.waiting import wait_for

MANAGE = [sys.executable, str(CODE_DIR / "manage.py")]
# Left in the outbox with no task sent, so that only the scheduler's sweep can deliver it.
WRITE_MAIL = "OutgoingMail.objects.create(to='a@example.test', subject='Essai', body='Balayé')"


class Demo:
    def __init__(self, folder):
        self.data = folder / "données de la démo" / ("long" * 25)
        self.output = folder / "output"
        self.environment = {"PATH": os.environ["PATH"], "QC_DATA_DIR": str(self.data)}
        self.launcher = None

    def start(self):
        with self.output.open("w") as output:
            self.launcher = subprocess.Popen(
                [*MANAGE, "demo"],
                env=self.environment | {"PORT": "0"},
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        wait_for(lambda: "Ctrl-C" in self.output.read_text() or self.launcher.poll() is not None, "the demo", 600)
        assert self.launcher.poll() is None, self.output.read_text()
        self.port = int(re.search(r"http://127.0.0.1:(\d+)", self.output.read_text())[1])
        postgres = psutil.Process(int((self.data / "postgres" / "postmaster.pid").read_text().split()[0]))
        self.processes = [postgres, *psutil.Process(self.launcher.pid).children(recursive=True)]

    def manage(self, *arguments):
        return subprocess.run([*MANAGE, *arguments], env=self.environment, capture_output=True, text=True, timeout=120)

    def shell(self, code):
        result = self.manage("shell", "--verbosity=0", "--command", code)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def exit_status(self):
        status = self.launcher.wait(120)
        wait_for(lambda: not any(map(is_alive, self.processes)), "every process to end")
        return status


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture
def demo():
    # Not tmp_path: for root, PostgreSQL needs the folders above its own opened to other users.
    folder = Path(tempfile.mkdtemp(prefix="qc-demo-"))
    demo = Demo(folder)
    yield demo
    if demo.launcher:
        demo.launcher.terminate()
        demo.launcher.wait(120)
    shutil.rmtree(folder)


@pytest.mark.exhaustive
def test_the_demo_serves_keeps_its_data_and_leaves_no_process_however_it_ends(demo):
    demo.start()
    wait_for(lambda: is_healthy(demo.port), "the health check")
    assert "signataire@example.test" in demo.output.read_text()
    key_file = demo.data / "secret-key"
    key = key_file.read_text()
    assert stat.S_IMODE(key_file.stat().st_mode) == 0o600
    assert "already running" in demo.manage("demo", "--port=0").stderr

    demo.shell(WRITE_MAIL)
    wait_for(lambda: any("Balayé" in mail.read_text() for mail in demo.data.glob("mail/*.txt")), "the sweep")

    os.killpg(demo.launcher.pid, signal.SIGINT)
    assert demo.exit_status() == 0
    assert "Traceback" not in demo.output.read_text()

    assert demo.shell("print(OutgoingMail.objects.filter(subject='Essai').count())") == "1"
    demo.start()
    assert key_file.read_text() == key
    demo.launcher.terminate()
    assert demo.exit_status() == 0

    demo.start()
    children = psutil.Process(demo.launcher.pid).children()
    next(child for child in children if "gunicorn" in child.cmdline()).kill()
    assert demo.exit_status() == 1
    assert "The web process stopped" in demo.output.read_text()


def test_a_port_that_is_taken_is_named(demo):
    with socket.create_server((HOST, 0)) as taken:
        port = taken.getsockname()[1]
        result = demo.manage("demo", f"--port={port}")
    assert result.returncode == 1
    assert result.stderr == f"Cannot use port {port}: Address already in use. Choose another, as with PORT=8001.\n"
