import html
from datetime import datetime
from zoneinfo import ZoneInfo

from django.urls import reverse
from django.utils import timezone

from apps.ministry.review.campaign.upkeep import catch_up
from apps.ministry.review.checks.running import check_stale_cases
from apps.ministry.review.desk import decisions, questions
from apps.ministry.review.history.loading import keep_file, load_history
from apps.ministry.review.models import Case
from apps.support.background.models import OutgoingMail

HEADINGS = "ghgrp_id,facility_name,npri_id,naics_code,year,gas_type,quantity_tonnes,quantity_co2e_tonnes"
AWKWARD = "=1+1 Côté & Frères « Nord » <b>"


def montreal(*parts):
    return datetime(*parts, tzinfo=ZoneInfo("America/Toronto"))


def work():
    """What the worker does."""
    catch_up(timezone.localdate())
    check_stale_cases()


def url(name, *arguments, **query):
    return reverse(f"review:{name}", args=arguments, query=query)


def text_of(response):
    assert response.status_code == 200
    return " ".join(html.unescape(response.content.decode()).split())


def case_of(version):
    return Case.objects.get(pk=version.declaration_id)


def flags_of(version):
    work()
    found = {}
    for flag in case_of(version).flags:
        found[flag["kind"]] = f"{found.get(flag['kind'], '')} {flag['reason']['en']}".strip()
    return found


def accept(user, version, reason=""):
    return decisions.accept(user, version.declaration, version.pk, timezone.now(), reason=reason)


def ask(user, version, text="Why?", **options):
    question = questions.write_question(user, version.declaration, text, timezone.now(), **options)
    questions.send_questions(user, version.declaration, [question.pk], timezone.now())
    question.refresh_from_db()
    return question


def history_file(*rows):
    return "\n".join([HEADINGS, *rows]).encode()


def load(*rows):
    return load_history(None, keep_file(None, history_file(*rows), "history.csv"), timezone.now())


def mail_to(user):
    return list(OutgoingMail.objects.filter(to=user.email).order_by("pk"))
