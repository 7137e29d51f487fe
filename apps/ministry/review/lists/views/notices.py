from math import ceil
from uuid import UUID

from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common.text import LANGUAGES
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.forms.lists import YearForm
from apps.ministry.review.lists.forms import LettersForm, NoticesForm
from apps.ministry.review.lists.late import late_entries_of, late_or_unverified
from apps.ministry.review.lists.models import Channel, Mailing
from apps.ministry.review.lists.notices import awaiting_notice, entries_awaiting_notice, issue_notices
from apps.ministry.review.lists.selecting import keys_where, standings_at
from apps.ministry.review.lists.wording import paragraphs_of, penalty_for, title_of
from apps.ministry.review.report_years import years_begun, years_over
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.sealing.rendering import render_pdf
from apps.support.ui.downloads import attachment
from apps.support.ui.paging import page_of

# The product's own limits, for what one request can do.
MOST_AT_ONCE, LETTERS_TO_A_FILE = 500, 100


def late_page(request: HttpRequest) -> HttpResponse:
    require_campaigns(request.user)
    today, years = timezone.localdate(), YearForm(request.GET, years_begun(), years_over()[0])
    if not years.is_valid():
        raise Http404
    year = years.cleaned_data["year"]
    page = page_of(request, keys_where(late_or_unverified(today), [year], today))
    mailings = Mailing.objects.filter(notices__year=year).annotate(
        emails=Count("notices", filter=Q(notices__channel=Channel.EMAIL)),
        letters=Count("notices", filter=Q(notices__channel=Channel.LETTER)),
    )
    context = {
        "year": year,
        "years": years,
        "page": page,
        "entries": late_entries_of(standings_at(list(page), today), today),
        "awaiting": awaiting_notice([year], today).count(),
        "mailings": mailings.select_related("issued_by").order_by("-issued_at"),
    }
    return render(request, "lists/late.html", context)


def prepare(request: HttpRequest, year: int) -> HttpResponse:
    require_campaigns(request.user)
    if year not in years_begun():
        raise Http404
    now, today = timezone.now(), timezone.localdate()
    awaiting = awaiting_notice([year], today)
    entries = list(entries_awaiting_notice(awaiting[:MOST_AT_ONCE], today))
    form = NoticesForm(posted(request), entries)

    def issue(values: dict) -> Mailing:
        keys = [(pk, year) for pk in values.pop("establishments")]
        return issue_notices(person(request), keys, now, **values)

    if mailing := attempt(form, issue):
        count = mailing.notices.count()
        message = ngettext("%(count)s notice is recorded.", "%(count)s notices are recorded.", count)
        return done(request, message % {"count": count}, mailing)
    examples = [
        (entry, title_of(entry), paragraphs_of(entry, today, states_penalties=False), penalty_for(entry.subject, today))
        for entry in {entry.subject: entry for entry in reversed(entries)}.values()
    ]
    context = {"form": form, "year": year, "examples": examples, "others": max(awaiting.count() - MOST_AT_ONCE, 0)}
    return render(request, "lists/prepare_notices.html", context)


def mailing_page(request: HttpRequest, mailing_id: UUID) -> HttpResponse:
    mailing = _mailing(request, mailing_id)
    printed = mailing.notices.filter(channel=Channel.LETTER)
    count = printed.count()
    context = {
        "mailing": mailing,
        "year": mailing.notices.values_list("year", flat=True).first(),
        "page": page_of(request, mailing.notices.all()),
        "letters": count,
        "without_address": printed.filter(has_address=False).count(),
        "parts": [
            (part + 1, part * LETTERS_TO_A_FILE + 1, min((part + 1) * LETTERS_TO_A_FILE, count))
            for part in range(ceil(count / LETTERS_TO_A_FILE))
        ],
    }
    return render(request, "lists/mailing.html", context)


def letters(request: HttpRequest, mailing_id: UUID) -> HttpResponse:
    mailing, form = _mailing(request, mailing_id), LettersForm(request.GET)
    if not form.is_valid():
        raise Http404
    part, language = form.cleaned_data["part"] or 1, form.cleaned_data["language"] or LANGUAGES[0]
    notices = list(mailing.notices.filter(channel=Channel.LETTER))
    if not (printed := notices[(part - 1) * LETTERS_TO_A_FILE : part * LETTERS_TO_A_FILE]):
        raise Http404
    pdf = render_pdf("lists/letters.html", {"mailing": mailing, "notices": printed}, language=language)
    stem = _("letters-%(day)s") % {"day": timezone.localdate(mailing.issued_at).isoformat()}
    return attachment(pdf, f"{stem}-{language}-{part}", "pdf")


def _mailing(request: HttpRequest, mailing_id: UUID) -> Mailing:
    require_campaigns(request.user)
    return get_object_or_404(Mailing, pk=mailing_id)
