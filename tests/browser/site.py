"""The running product, as a test sees it from outside the browser."""

import re
import time
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings

from config.paths import data_dir
from config.processes import Services
from tests.browser.marker import mark
from tests.waiting import wait_for


@dataclass
class Mail:
    to: str
    subject: str
    body: str

    @property
    def links(self):
        return re.findall(r"https?://\S+", self.body)


def read_mail(path):
    to, subject, _, body = path.read_text().split("\n", 3)
    return Mail(to.removeprefix("To: "), subject.removeprefix("Subject: "), body)


@dataclass
class Site:
    url: str
    services: Services

    def wait_for(self, condition, what):
        def met():
            self.services.check()
            return condition()

        return wait_for(met, what)

    def wait_for_worker(self):
        """Return once the worker has run every task sent so far, and those that they sent."""
        while self._run_marker() == "busy":
            pass

    def mail(self, to=None):
        """The mail sent during this test, oldest first, once the worker has delivered it."""
        self.wait_for_worker()
        sent = [read_mail(path) for path in sorted(Path(settings.EMAIL_FILE_PATH).glob("*.txt"))]
        return [mail for mail in sent if to in (None, mail.to)]

    def logs(self):
        return {name: self.services.log(name).read_text() for name in self.services.running}

    def _run_marker(self):
        answer = data_dir() / f"marker-{time.time_ns()}"
        mark.delay(str(answer), settings.CELERY_BROKER_TRANSPORT_OPTIONS["data_folder_in"])
        self.wait_for(answer.exists, "the worker")
        return answer.read_text()
