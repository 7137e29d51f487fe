import subprocess
import threading
from contextlib import suppress

import psutil


class Process:
    """A child and its descendants, as a container would hold them. Its log is a pipe, which no file limit touches."""

    def __init__(self, command, environment, folder):
        self.popen = subprocess.Popen(
            command,
            env=environment,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.lines = []
        self.reader = threading.Thread(target=self.lines.extend, args=[self.popen.stdout], daemon=True)
        self.reader.start()

    @property
    def log(self):
        return "".join(self.lines)

    @property
    def is_running(self):
        return self.popen.poll() is None

    def family(self):
        if not self.is_running:
            return []
        parent = psutil.Process(self.popen.pid)
        return [parent, *parent.children(recursive=True)]

    def of_each(self, act):
        """What `act` gives for each of the family, apart from a child that ends meanwhile."""
        results = []
        for member in self.family():
            with suppress(psutil.NoSuchProcess):
                results.append(act(member))
        return results

    def kill(self):
        # Halted first, so that it cannot start a child that the list would miss.
        for parent in self.family()[:1]:
            parent.suspend()
        self.of_each(psutil.Process.kill)
        self.popen.wait()
        self.reader.join()
        self.popen.stdout.close()
