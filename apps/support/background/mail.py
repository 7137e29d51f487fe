"""Writing mail into the outbox."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.template import Context, Engine
from django.utils import translation

from apps.support.background.models import OutgoingMail
from apps.support.background.queue import enqueue
from apps.support.background.tasks import deliver_mail


def queue_mail(*, to: str, language: str, template: str, context: Mapping[str, Any], key: str | None = None) -> None:
    """Mail `<template>.subject.txt` and `<template>.txt` if the caller's transaction commits.

    The templates also get `site_url` and `operating_body_name`. An address gets one message for each `key`.
    """
    values = {"site_url": settings.SITE_URL, "operating_body_name": settings.OPERATING_BODY_NAME, **context}
    with translation.override(language):
        subject = _as_plain_text(f"{template}.subject.txt", values)
        body = _as_plain_text(f"{template}.txt", values)
    address = to.strip().lower()
    words = {"subject": " ".join(subject.splitlines()), "body": f"{body}\n"}
    if key:
        mail, is_new = OutgoingMail.objects.get_or_create(to=address, key=key, defaults=words)
    else:
        mail, is_new = OutgoingMail.objects.create(to=address, **words), True
    if is_new:
        enqueue(deliver_mail, mail.pk)


def _as_plain_text(template: str, values: dict[str, Any]) -> str:
    return Engine.get_default().get_template(template).render(Context(values, autoescape=False)).strip()
