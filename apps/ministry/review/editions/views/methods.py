"""An edition's methods, and the forms that write one."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.ministry.review.editions.copying import (
    building_on,
    can_be_redrafted,
    copy_of_data,
    have_same_tonnes,
    originals_of_examples,
    redraft,
)
from apps.ministry.review.editions.entries import change_to, entry_in, last_known
from apps.ministry.review.editions.forms.calculation import CheckForm, FactorForm, ReportedForm, StepForm
from apps.ministry.review.editions.forms.inputs import KINDS, InputForm, KindForm
from apps.ministry.review.editions.forms.methods import MethodForm, PieceForm, RemovalForm
from apps.ministry.review.editions.outline import (
    Mistake,
    Mistakes,
    example_words,
    mistakes_by_place,
    row_of,
    rows_at,
    symbols_of,
)
from apps.ministry.review.editions.pieces import PIECES, Place, item_at, items_at
from apps.ministry.review.editions.readiness import methods_changed, unfinished_methods
from apps.ministry.review.editions.views.changing import editing
from apps.ministry.review.editions.views.lookups import Subject, stored_subject, subject_of
from apps.protocols.editions.examples import run_examples
from apps.protocols.editions.law_checks import method_problems
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.law import MethodSpec
from apps.protocols.engine.registry import method_in, methods_in, spec_in
from apps.support.accounts.acting import done, posted
from apps.support.ui.slots import Link

FORMS = {"inputs": InputForm, "factors": FactorForm, "steps": StepForm, "checks": CheckForm, "reported": ReportedForm}


def method_list(request: HttpRequest, edition_id: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    edition, base = subject.edition, subject.base
    changed = methods_changed(edition, base, unfinished_methods(edition, base) if subject.is_draft else [])
    context = {"subject": subject, "changed": changed, "methods": methods_in(edition)}
    return render(request, "editions/methods.html", context)


def method_page(request: HttpRequest, edition_id: str, method_key: str) -> HttpResponse:
    subject = subject_of(request, edition_id)
    edition, base = subject.edition, subject.base
    if (known := last_known(edition, base, "methods", method_key)) is None:
        raise Http404
    method, spec = method_in(edition, method_key), spec_in(edition, method_key)
    context = {
        "subject": subject,
        "key": method_key,
        "known": known,
        "method": method,
        "spec": spec,
        "change": change_to(edition, base, "methods", method_key),
        "equations": [in_force(equation, edition) for equation in method.equations] if method and not spec else [],
    }
    if spec:
        mistakes = _mistakes(edition, method_key, spec)
        outcomes = run_examples(edition, method_key) if method else []
        rows = {piece: rows_at(edition, spec, Place(piece), mistakes) for piece in PIECES}
        for row, outcome in zip(rows["examples"], outcomes, strict=False):
            row.mistakes = [Mistake("", example_words(problem)) for problem in outcome.problems]
        if spec.copied_from:
            originals = originals_of_examples(edition, spec)
            context |= {
                "original_title": getattr(method_in(edition, spec.copied_from), "title", spec.copied_from),
                "compared": [
                    {"copy": outcome.result, "original": other, "agree": have_same_tonnes(outcome.result, other)}
                    for outcome, other in zip(outcomes, originals, strict=False)
                ],
            }
        context |= {
            "rows": rows,
            "has_mistakes": bool(mistakes),
            "mistakes": _of_the_whole(spec, mistakes),
            "fails": any(outcome.problems for outcome in outcomes),
        }
    return render(request, "editions/method.html", context)


def start(request: HttpRequest, edition_id: str, method_key: str = "") -> HttpResponse:
    """With a key, the new method takes the place of one that is not given as data."""
    subject, _stored = stored_subject(request, edition_id)
    if not method_key:
        return _starting(request, subject, "", None, _("Write a new method"), "")
    present = entry_in(subject.edition, "methods", method_key)
    if present is None:
        raise Http404
    if isinstance(present, MethodSpec):
        return redirect(subject.url("method", method_key))
    blank = MethodSpec(
        protocol=present.protocol.number, title=present.title, summary=present.summary, citation=present.citation
    )
    intro = _("It starts with no input or step. Drafts keep the values of inputs whose codes stay the same.")
    return _starting(request, subject, method_key, blank, _("Write a method in its place"), intro)


def copy(request: HttpRequest, edition_id: str, method_key: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    edition, title = subject.edition, _("Copy the method")
    if spec := spec_in(edition, method_key):
        intro = _(
            "The copy calculates as the original does today, and the original stays as it is. Limits on who may use "
            "the original, and later formulas for its numbered equations, do not pass to the copy."
        )
        is_sound = method_in(edition, method_key) is not None
        return _starting(request, subject, "", copy_of_data(edition, method_key, spec, is_sound=is_sound), title, intro)
    if (method := method_in(edition, method_key)) is None:
        raise Http404
    if request.GET.get("as") == "exact":
        intro = _("It calculates exactly as the original does. Any step that you add comes on top of that result.")
        return _starting(request, subject, "", building_on(method_key, method), title, intro)
    draft = redraft(edition, method) if can_be_redrafted(method) else None
    if draft and request.GET.get("as") == "draft":
        intro = _("It starts from the original’s inputs and equations, and calculates nothing until you finish it.")
        return _starting(request, subject, "", draft.spec, title, intro)
    context = {"subject": subject, "method": method, "draft": draft, "trail": trail_to(subject, method_key)}
    return render(request, "editions/copy.html", context)


def _starting(
    request: HttpRequest, subject: Subject, key: str, spec: MethodSpec | None, title: str, intro: str
) -> HttpResponse:
    form, link = MethodForm(posted(request), subject.edition, key, spec, is_new=True), _list_link(subject)

    def then() -> HttpResponse:
        return done(request, _("The method is saved. You can finish it later."), subject.url("method", form.key))

    return editing(request, subject, form, title, link.url, intro, trail=[link], then=then)


def details(request: HttpRequest, edition_id: str, method_key: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    spec = written_method(subject, method_key)
    form, trail = (
        MethodForm(posted(request), subject.edition, method_key, spec, is_new=False),
        trail_to(subject, method_key),
    )
    return editing(request, subject, form, _("Title, protocol and sectors"), trail[-1].url, trail=trail)


def add_piece(
    request: HttpRequest, edition_id: str, method_key: str, piece: str = "inputs", ranks: str = ""
) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    place, trail = Place.read(piece, ranks), trail_to(subject, method_key)
    try:
        items_at(written_method(subject, method_key), place)
    except LookupError:
        raise Http404 from None
    titles = {
        "inputs": _("Add a column") if ranks else _("Add an input"),
        "factors": _("Add a factor"),
        "steps": _("Add a step"),
        "checks": _("Add a check"),
        "reported": _("Add an item to report"),
    }
    options: dict[str, Any] = {}
    if piece == "inputs":
        kinds = KindForm(
            request.GET if "asked" in request.GET or "kind" in request.GET else None, is_column=bool(ranks)
        )
        if not kinds.is_valid():
            context = {"subject": subject, "form": kinds, "title": titles[piece], "trail": trail}
            return render(request, "editions/kind.html", context)
        options = kinds.cleaned_data
    form = FORMS[piece](posted(request), subject.edition, method_key, place, is_new=True, **options)
    return _editing_piece(request, subject, form, titles[piece], str(KINDS.get(options.get("kind", ""), "")))


def change_piece(request: HttpRequest, edition_id: str, method_key: str, piece: str, ranks: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    place, spec = Place.read(piece, ranks), written_method(subject, method_key)
    title = row_of(subject.edition, spec, piece, found_at(spec, place)).label
    form = FORMS[piece](posted(request), subject.edition, method_key, place, is_new=False)
    mistakes = [] if form.is_bound else _mistakes(subject.edition, method_key, spec).get(place, [])
    return _editing_piece(
        request, subject, form, _("Change the check") if piece == "checks" else str(title), "", mistakes
    )


def _editing_piece(
    request: HttpRequest,
    subject: Subject,
    form: PieceForm,
    title: str,
    intro: str,
    mistakes: list[Mistake] | None = None,
) -> HttpResponse:
    trail, piece = trail_to(subject, form.key), form.place.piece

    def then() -> HttpResponse:
        assert subject.stored is not None
        saved = subject.stored.edition
        spec = spec_in(saved, form.key)
        assert spec is not None
        # A table is expected to lack its columns at first.
        if form.saved_at in _mistakes(saved, form.key, spec) and getattr(form, "kind", "") not in ("table", "group"):
            messages.warning(request, _("It is saved, with a mistake. Mend it now or later."))
            return redirect(subject.url("piece", form.key, piece, form.saved_at))
        return done(request, _("The change was saved."), f"{trail[-1].url}#{piece}")

    symbols = symbols_of(subject.edition, form.spec) if piece in ("steps", "checks", "reported") else []
    located = [form.located(mistake.key, mistake.message) for mistake in mistakes or []]
    more: dict[str, Any] = {"mistakes": located, "symbols": symbols}
    return editing(request, subject, form, title, f"{trail[-1].url}#{piece}", intro, trail=trail, then=then, **more)


def remove_piece(request: HttpRequest, edition_id: str, method_key: str, piece: str, ranks: str) -> HttpResponse:
    subject, _stored = stored_subject(request, edition_id)
    place, spec, trail = Place.read(piece, ranks), written_method(subject, method_key), trail_to(subject, method_key)
    if piece not in PIECES:
        raise Http404
    title = _("Remove “%(name)s”?") % {"name": row_of(subject.edition, spec, piece, found_at(spec, place)).label}
    form = RemovalForm(posted(request), subject.edition, method_key, place, is_new=False)
    back = f"{trail[-1].url}#{piece}"
    return editing(request, subject, form, title, back, trail=trail, submit=_("Remove"), danger=True)


def written_method(subject: Subject, key: str) -> MethodSpec:
    if (spec := spec_in(subject.edition, key)) is None:
        raise Http404
    return spec


def found_at(spec: MethodSpec, place: Place) -> Any:
    try:
        return item_at(spec, place)
    except LookupError:
        raise Http404 from None


def trail_to(subject: Subject, key: str) -> list[Link]:
    if (present := entry_in(subject.edition, "methods", key)) is None:
        raise Http404
    return [_list_link(subject), Link(str(present.title), subject.url("method", key))]


def _of_the_whole(spec: MethodSpec, mistakes: Mistakes) -> list[object]:
    said: list[object] = [
        mistake for place, found in mistakes.items() if not (place and place.ranks) for mistake in found
    ]
    lacks_steps = Place("steps") in mistakes and not spec.steps
    return [_("Add its inputs, then a step that gives its emissions.")] if lacks_steps else said


def _list_link(subject: Subject) -> Link:
    return Link(_("Methods"), subject.url("methods"))


def _mistakes(edition: Edition, key: str, spec: MethodSpec) -> Mistakes:
    return mistakes_by_place(spec, method_problems(edition, key, spec))
