"""An edition's fuels, uses, formulas and table of eligibility. Methods are retired and restored here too."""

import re
from dataclasses import dataclass, field
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.facilities.choices import Sector
from apps.ministry.review.editions import entries as stored_entries
from apps.ministry.review.editions.circumstances import circumstance_words, fuel_patterns, method_patterns
from apps.ministry.review.editions.entries import Change, change_to, entry_in, last_known
from apps.ministry.review.editions.forms import law as forms
from apps.ministry.review.editions.views.changing import asking_to_change, editing
from apps.ministry.review.editions.views.lookups import Subject, stored_subject, subject_of
from apps.protocols.editions.methods import equations_in
from apps.protocols.engine import Number, Table
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.law import FuelSpec, Restriction
from apps.protocols.engine.registry import methods_in
from apps.protocols.formulas import symbol_key
from apps.support.accounts.acting import posted
from apps.support.ui.slots import Link

FORMS = {"fuels": forms.FuelForm, "uses": forms.UseForm, "eligibility": forms.RestrictionForm}


@dataclass(frozen=True)
class Listed:
    part: str
    key: str
    label: object
    change: Change
    details: list[object] = field(default_factory=list)
    latex: str = ""


def fuel_list(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    edition, base = subject.edition, subject.base

    def details(key: str, fuel: FuelSpec) -> list[object]:
        tables = dict.fromkeys(at[0] for at in (fuel.heat_value, fuel.co2, fuel.other_gases) if at)
        said = [key, forms.STATES[fuel.state], fuel.biomass and _("It is biomass"), ", ".join(tables), fuel.citation]
        return [" · ".join(str(words) for words in said if words)]

    fuels = [
        Listed("fuels", key, fuel.label, change_to(edition, base, "fuels", key), details(key, fuel))
        for key, fuel in _known(subject, "fuels", edition.all_fuels()).items()
    ]
    uses = [
        Listed("uses", key, label, change_to(edition, base, "uses", key), [key])
        for key, label in _known(subject, "uses", edition.all_uses()).items()
    ]
    fuels.sort(key=lambda fuel: not fuel.change)
    return render(request, "editions/fuels.html", {"subject": subject, "fuels": fuels, "uses": uses})


def eligibility_list(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    edition, base = subject.edition, subject.base
    methods, fuels, circumstances = method_patterns(edition), fuel_patterns(edition), circumstance_words(edition)

    def details(row: Restriction) -> list[object]:
        lists = [
            (_("Methods"), row.methods, methods),
            (_("Only for these fuels"), row.fuels, fuels),
            (_("Except for these fuels"), row.except_fuels, fuels),
            (_("Only when all of these hold"), row.when, circumstances),
            (_("Unless one of these holds"), row.unless, circumstances),
            (_("Only in these sectors"), row.sectors, {key: str(name) for key, name in Sector.choices}),
            (_("Unless a source uses one of these methods"), row.unless_declared, methods),
        ]
        return [
            *(
                _("%(label)s: %(list)s") % {"label": label, "list": "; ".join(words.get(key, key) for key in keys)}
                for label, keys, words in lists
                if keys
            ),
            *[_("Only if the heat value is outside the edition’s range.")] * bool(row.heat_value_outside),
            row.message,
        ]

    known = sorted(_known(subject, "eligibility", edition.all_eligibility()).items(), key=lambda item: item[1].rank)
    rows = [
        Listed("eligibility", key, _name(row), change_to(edition, base, "eligibility", key), details(row))
        for key, row in known
    ]
    return render(request, "editions/eligibility.html", {"subject": subject, "rows": rows})


def equation_list(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    edition, base, rows = subject.edition, subject.base, []
    for number, (printed, *_variants) in equations_in(edition).items():
        equation = in_force(printed, edition)
        change: Change = "changed" if edition.equations.get(number) != base.equations.get(number) else ""
        details: list[object] = [f"{equation.title} · {equation.citation}"]
        rows.append(Listed("equations", number, _equation_name(number), change, details, equation.latex))
    rows.sort(key=lambda row: (not row.change, [int(digits) for digits in re.findall("[0-9]+", row.key)]))
    return render(request, "editions/equations.html", {"subject": subject, "rows": rows})


def entry(request: HttpRequest, edition_id: str, entries: str, entry_key: str = "") -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    link = _list_of(subject, entries)
    if entries == "equations":
        return _equation(request, subject, entry_key, link)
    present = entry_in(subject.edition, entries, entry_key)
    if entry_key and present is None:
        raise Http404
    adding = {"fuels": _("Add a fuel"), "uses": _("Add a use"), "eligibility": _("Add a row")}
    intros = {
        "fuels": _("A fuel takes its factors from rows of the edition’s tables. Add those rows first."),
        "uses": _("It is offered for each fuel whose factors go by use and have a row that ends with its code."),
    }
    form = FORMS[entries](posted(request), subject.edition, entry_key)
    title = _name(present) if present else adding[entries]
    return editing(request, subject, form, title, link.url, intros.get(entries, ""), trail=[link])


def _equation(request: HttpRequest, subject: Subject, number: str, link: Link) -> HttpResponse:
    if not (printed := equations_in(subject.edition).get(number)):
        raise Http404
    users = [m for m in methods_in(subject.edition) if any(equation.number == number for equation in m.equations)]
    inputs = [each for method in reversed(users) for each in method.inputs.fields().values()]
    inputs += [column for each in inputs if isinstance(each, Table) for column in each.row.fields().values()]
    labels = {symbol_key(each.symbol): each.label for each in inputs if isinstance(each, Number)}
    return editing(
        request,
        subject,
        forms.EquationForm(posted(request), subject.edition, printed[0]),
        _equation_name(number),
        link.url,
        trail=[link],
        printed=printed[0],
        users=users,
        symbols=[(symbol, labels.get(symbol_key(symbol), "")) for symbol in sorted(printed[0].parsed.symbols)],
    )


def retire(request: HttpRequest, edition_id: str, entries: str, entry_key: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    if (present := entry_in(subject.edition, entries, entry_key)) is None:
        raise Http404
    if entry_in(subject.base, entries, entry_key) is None:
        intro = _("It was added in this edition, and all that was written for it goes with it.")
    elif entries == "eligibility":
        intro = _("The row will no longer apply. You can restore it.")
    else:
        intro = _("Filers will no longer be offered it. Drafts that use it keep their inputs. You can restore it.")
    offered = methods_in(subject.edition) if entries == "methods" else []
    if others := [f"{m.citation} {m.title}" for m in offered if entry_key in m.keys_borrowed()[1:]]:
        intro += " " + _("These methods build on it, and go with it: %(titles)s.") % {"titles": "; ".join(others)}
    return asking_to_change(
        request,
        subject,
        lambda edition, base: stored_entries.retired(edition, base, entries, entry_key),
        _("Retire “%(name)s”?") % {"name": _name(present)},
        _("Retire it"),
        _list_of(subject, entries).url,
        intro=intro,
    )


def restore(request: HttpRequest, edition_id: str, entries: str, entry_key: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    if (known := last_known(subject.edition, subject.base, entries, entry_key)) is None:
        raise Http404
    return asking_to_change(
        request,
        subject,
        lambda edition, base: stored_entries.restored(edition, base, entries, entry_key),
        _("Restore “%(name)s”?") % {"name": _equation_name(entry_key) if entries == "equations" else _name(known)},
        _("Restore it"),
        _list_of(subject, entries).url,
        intro=_("It goes back to what it was. Any change that this edition made to it is lost."),
    )


def _known(subject: Subject, part: str, in_force_now: Any) -> dict[str, Any]:
    """With those that are retired and can be restored."""
    keys, base = [*in_force_now, *getattr(subject.edition, part)], subject.base
    return {key: found for key in keys if (found := last_known(subject.edition, base, part, key))}


def _list_of(subject: Subject, part: str) -> Link:
    page = "fuels" if part == "uses" else part
    titles = {
        "fuels": _("Fuels and uses"),
        "eligibility": _("Which methods are allowed"),
        "equations": _("Formulas of the numbered equations"),
        "methods": _("Methods"),
    }
    return Link(titles[page], subject.url(page))


def _name(entry: Any) -> str:
    if isinstance(entry, Restriction):
        return f"{entry.rank} · {entry.citation} · {forms.BARRED_TO[entry.barred_to]}"
    return str(entry if isinstance(entry, Text) else entry.label if isinstance(entry, FuelSpec) else entry.title)


def _equation_name(number: str) -> str:
    return _("Equation %(number)s") % {"number": number}
