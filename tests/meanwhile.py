import threading
from contextlib import contextmanager

from django.db import connection


@contextmanager
def meanwhile(context):
    """Another connection is inside `context`."""
    entered, done = threading.Event(), threading.Event()

    def run():
        try:
            with context():
                entered.set()
                done.wait()
        finally:
            entered.set()
            connection.close()

    thread = threading.Thread(target=run)
    thread.start()
    entered.wait()
    try:
        yield
    finally:
        done.set()
        thread.join()
