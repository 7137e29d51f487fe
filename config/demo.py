"""`demo`: the whole product on one machine, from one data folder."""

import argparse
import fcntl
import io
import os
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import django
from django.core.management import call_command
from django.db import connections

from config.embedded_database import embedded_database, is_running
from config.paths import data_dir
from config.processes import HOST, Services, ServiceStoppedError, is_healthy
from config.secret_key import use_demo_secret_key

# Fictional filings must never reach a real service, or bear a real seal, that the shell happens to name.
REAL_SERVICES = ("CELERY_", "REDIS_URL", "QC_S3_", "QC_SEAL_")


class CannotStartError(Exception):
    pass


class StopRequest:
    """Ctrl-C, SIGTERM or a closed terminal, held until a moment when stopping leaves nothing behind."""

    def __init__(self) -> None:
        self.is_made = False
        self._acts_at_once = False
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._receive)

    @contextmanager
    def honoured(self) -> Iterator[None]:
        self._acts_at_once = True
        try:
            if self.is_made:
                raise KeyboardInterrupt
            yield
        finally:
            self._acts_at_once = False

    def _receive(self, *_: object) -> None:
        self.is_made = True
        if self._acts_at_once:
            self._acts_at_once = False
            raise KeyboardInterrupt


def run_demo(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="qc-emissions demo", description="Run the demo until Ctrl-C.")
    parser.add_argument("--port", type=int, default=os.environ.get("PORT") or "8000", help="by default $PORT, or 8000")
    port = parser.parse_args(arguments).port
    stop = StopRequest()
    try:
        with _listen(port) as listener, _sole_use_of(data_dir()), embedded_database(data_dir() / "postgres") as url:
            _serve(listener, url, stop)
    except (CannotStartError, ServiceStoppedError) as error:
        print(error, file=sys.stderr)
        return 1
    except BaseException:
        # Ctrl-C also reaches the programs that were being run, which then fail in ways of their own.
        if not stop.is_made:
            raise
    print("Stopped. The data is kept for the next run.")
    return 0


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CannotStartError(f"Cannot use port {port}: a port is a number up to 65535.")
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise CannotStartError(f"Cannot use port {port}: {reason}. Choose another, as with PORT=8001.") from error


@contextmanager
def _sole_use_of(folder: Path) -> Iterator[None]:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (folder / "demo.lock").open("w")
    except OSError as error:
        raise CannotStartError(f"Cannot write in {folder}: {error.strerror}. Name another in QC_DATA_DIR.") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise CannotStartError(f"A demo is already running on {folder}.") from error
        yield


def _serve(listener: socket.socket, database_url: str, stop: StopRequest) -> None:
    port = listener.getsockname()[1]
    address = f"http://{HOST}:{port}"
    for name in [name for name in os.environ if name.startswith(REAL_SERVICES)]:
        del os.environ[name]
    os.environ.update(QC_DEMO="1", QC_DATA_DIR=str(data_dir()), DATABASE_URL=database_url)
    use_demo_secret_key()
    os.environ.setdefault("QC_SITE_URL", address)
    print("Preparing the database…", flush=True)
    with stop.honoured():
        accounts = _prepare_database()
    with closing(Services(os.environ, data_dir() / "logs")) as services:
        services.start_web(listener, "--workers=2", "--timeout=120")
        services.start_worker("--queues=documents,drafts,sweeps", "--concurrency=2")
        services.start_worker("--queues=previews,mail", "--pool=solo", name="reader")
        services.start_scheduler()
        with stop.honoured():
            while not is_healthy(port):
                _watch(services)
            print(f"\nqc-emissions is ready at {address}\n\n{accounts}")
            print(f"Data is in {data_dir()}, with mail in mail/ and logs in logs/. Ctrl-C stops the demo.", flush=True)
            while True:
                _watch(services)


def _prepare_database() -> str:
    django.setup()
    call_command("migrate", verbosity=0)
    accounts = io.StringIO()
    call_command("load_demo", stdout=accounts)
    connections.close_all()
    return accounts.getvalue()


def _watch(services: Services) -> None:
    time.sleep(0.5)
    services.check()
    if not is_running(data_dir() / "postgres"):
        raise ServiceStoppedError(f"PostgreSQL stopped. Its log is {data_dir() / 'postgres' / 'log'}")
