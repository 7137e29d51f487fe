"""Running the web server and the worker as child processes, for the demo and for the browser tests."""

import socket
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

import psutil

from config.paths import CODE_DIR

HOST = "127.0.0.1"
SECONDS_TO_STOP = 15


class ServiceStoppedError(Exception):
    pass


class Services:
    """Child processes that live and stop together, each with its own log."""

    def __init__(self, environment: Mapping[str, str], logs: Path) -> None:
        logs.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.environment = environment
        self.logs = logs
        self.running: dict[str, subprocess.Popen[bytes]] = {}
        self.descendants: set[psutil.Process] = set()

    def start_web(self, listener: socket.socket, *options: str) -> None:
        """Serve on a socket that is already bound, so that nothing can take the port meanwhile."""
        server = [f"--bind=fd://{listener.fileno()}", "--threads=4", "--graceful-timeout=3", "--no-control-socket"]
        self._start("web", ["gunicorn", "config.wsgi", *server, *options], descriptors=[listener.fileno()])

    def start_worker(self, *options: str, name: str = "worker") -> None:
        self._start(name, ["celery", "--app=config.celery", "--quiet", "worker", "--loglevel=INFO", *options])

    def start_scheduler(self) -> None:
        self._start("scheduler", ["celery", "--app=config.celery", "--quiet", "beat"])

    def log(self, name: str) -> Path:
        return self.logs / f"{name}.log"

    def check(self) -> None:
        for name, process in self.running.items():
            self._note_descendants(process)
            if process.poll() is not None:
                ending = "\n".join(self.log(name).read_text(errors="replace").splitlines()[-15:])
                raise ServiceStoppedError(
                    f"The {name} process stopped with status {process.returncode}. "
                    f"Its log is {self.log(name)}\n{ending}"
                )

    def close(self) -> None:
        for process in self.running.values():
            self._note_descendants(process)
            process.terminate()
        for process in self.running.values():
            try:
                process.wait(SECONDS_TO_STOP)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
        for orphan in self.descendants:
            with suppress(psutil.NoSuchProcess):
                orphan.kill()

    def _start(self, name: str, arguments: Sequence[str], descriptors: Sequence[int] = ()) -> None:
        with self.log(name).open("ab") as log:
            self.running[name] = subprocess.Popen(
                [sys.executable, "-u", "-m", *arguments],
                cwd=CODE_DIR,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=descriptors,
            )

    def _note_descendants(self, process: subprocess.Popen[bytes]) -> None:
        """Once a parent is killed, nothing leads to its children."""
        if process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                self.descendants.update(psutil.Process(process.pid).children(recursive=True))


def is_healthy(port: int) -> bool:
    try:
        with closing(HTTPConnection(HOST, port, timeout=1)) as connection:
            connection.request("GET", "/healthz")
            with connection.getresponse() as response:
                return response.status == 200
    except (OSError, HTTPException):
        return False
