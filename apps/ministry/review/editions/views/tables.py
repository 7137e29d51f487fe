"""An edition's tables of factors."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.common.canonical import fingerprint
from apps.ministry.review.editions.forms import tables as forms
from apps.ministry.review.editions.services.preparing import fit_to_store
from apps.ministry.review.editions.views.changing import asking_to_change, editing, saves
from apps.ministry.review.editions.views.lookups import Subject, stored_subject, subject_of
from apps.protocols.editions.changing import with_row
from apps.protocols.editions.checks import shipped_rows
from apps.protocols.editions.differences import TABLE, differences, statements
from apps.protocols.editions.methods import with_table
from apps.protocols.engine.edition import EditionTable
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.regimes import calculator_for
from apps.support.accounts.acting import done, posted
from apps.support.ui.paging import page_of
from apps.support.ui.slots import Link


def table_page(request: HttpRequest, edition_id: str, table_key: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    if (table := subject.edition.table(table_key)) is None:
        raise Http404
    said, changed = statements(subject.edition), {path[:4] for path in subject.changed_paths()}
    rows = []
    for key, row in table.rows.items():
        path = ("tables", table_key, "rows", key)
        cells = [(column, said.get((*path, "values", name))) for name, column in table.columns.items()]
        rows.append((key, row, cells, path in changed))
    context = {
        "subject": subject,
        "key": table_key,
        "table": table,
        "columns": list(table.columns.items()),
        "page": page_of(request, rows, 100),
        "fixed": shipped_rows(subject.edition.regime, table_key),
        "is_gases": table_key == SCHEDULE,
        "is_own": subject.is_draft and not _ships(subject, table_key),
    }
    return render(request, "editions/table.html", context)


def title(request: HttpRequest, edition_id: str, table_key: str = "") -> HttpResponse:
    if table_key:
        subject, _table, link = _found(request, edition_id, table_key)
        form = forms.TableForm(posted(request), subject.edition, table_key)
        return editing(request, subject, form, _("Title and citation"), link.url, trail=[link])
    subject, _stored = stored_subject(request, edition_id)
    form = forms.TableForm(posted(request), subject.edition, "")

    def then() -> HttpResponse:
        added = _("The table is added. Give it its columns, then its rows.")
        return done(request, added, subject.url("table", form.cleaned_data["number"]))

    return editing(request, subject, form, _("Add a table"), subject.url(), then=then)


def remove(request: HttpRequest, edition_id: str, table_key: str) -> HttpResponse:
    subject, table, link = _found(request, edition_id, table_key, own=True)
    return asking_to_change(
        request,
        subject,
        lambda edition, base: with_table(edition, table_key, None),
        _("Remove “%(name)s”?") % {"name": table.title},
        _("Remove the table"),
        link.url,
        then=subject.url(),
    )


def column(request: HttpRequest, edition_id: str, table_key: str, column_key: str = "") -> HttpResponse:
    subject, table, link = _found(request, edition_id, table_key, own=True)
    if column_key and column_key not in table.columns:
        raise Http404
    form = forms.ColumnForm(posted(request), subject.edition, table_key, column_key)
    heading = str(table.columns[column_key].label) if column_key else _("Add a column")
    return editing(request, subject, form, heading, link.url, trail=[link])


def remove_column(request: HttpRequest, edition_id: str, table_key: str, column_key: str) -> HttpResponse:
    subject, table, link = _found(request, edition_id, table_key, own=True)
    if column_key not in table.columns:
        raise Http404
    return asking_to_change(
        request,
        subject,
        lambda edition, base: forms.without_column(edition, table_key, column_key),
        _("Remove “%(name)s”?") % {"name": table.columns[column_key].label},
        _("Remove the column"),
        link.url,
    )


def row(request: HttpRequest, edition_id: str, table_key: str, row_key: str = "") -> HttpResponse:
    subject, table, link = _found(request, edition_id, table_key)
    if row_key and row_key not in table.rows:
        raise Http404
    form = forms.RowForm(posted(request), subject.edition, table_key, row_key)
    heading = str(table.rows[row_key].label) if row_key else _("Add a row")
    return editing(request, subject, form, heading, link.url, str(table.title), trail=[link])


def remove_row(request: HttpRequest, edition_id: str, table_key: str, row_key: str) -> HttpResponse:
    subject, table, link = _found(request, edition_id, table_key)
    if row_key not in table.rows or row_key in shipped_rows(subject.edition.regime, table_key):
        raise Http404
    return asking_to_change(
        request,
        subject,
        lambda edition, base: with_row(edition, table_key, row_key, None),
        _("Remove “%(name)s”?") % {"name": table.rows[row_key].label},
        _("Remove the row"),
        link.url,
    )


def paste(request: HttpRequest, edition_id: str, table_key: str) -> HttpResponse:
    """What was pasted is saved only once its changes have been shown."""
    subject, table, link = _found(request, edition_id, table_key)
    form = forms.PasteForm(posted(request), subject.edition, table_key)
    if not (subject.is_draft or form.is_bound):
        return redirect(link.url)
    context = {"subject": subject, "form": form, "table": table, "link": link, "other": subject.edition}
    if form.is_valid():
        with form.problems_shown():
            base = subject.base
            found = differences(subject.edition, fit_to_store(form.changed(subject.edition, base), base))
            shown = fingerprint([[change.path, change.new] for change in found])
            if request.POST.get("shown") == shown and saves(request, subject, form):
                return done(request, _("The change was saved."), link.url)
            kept = [row.label for code, row in table.rows.items() if code not in form.rows]
            context |= {"found": found, "shown": shown, "kept": kept}
    return render(request, "editions/paste.html", context)


def _found(request: HttpRequest, edition_id: str, key: str, *, own: bool = False) -> tuple[Subject, EditionTable, Link]:
    subject, _stored = stored_subject(request, edition_id)
    if (table := subject.edition.table(key)) is None or (own and _ships(subject, key)):
        raise Http404
    return subject, table, Link(str(TABLE.format(table=key)), subject.url("table", key))


def _ships(subject: Subject, key: str) -> bool:
    return any(edition.table(key) for edition in calculator_for(subject.edition.regime).editions.all())
