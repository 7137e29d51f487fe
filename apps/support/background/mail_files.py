"""The demo's mail server: one text file for each message, with no encoding to get in a reader's way."""

import uuid
from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils import timezone


class EmailBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for message in email_messages:
            partial = folder / f"{timezone.now():%Y%m%d-%H%M%S-%f}-{uuid.uuid4().hex[:6]}.partial"
            text = f"To: {', '.join(message.to)}\nSubject: {message.subject}\n\n{message.body}"
            partial.write_text(text, encoding="utf-8")
            partial.rename(partial.with_suffix(".txt"))
        return len(email_messages)
