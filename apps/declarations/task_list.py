"""What is left to do in a draft, as its page lists it."""

from dataclasses import dataclass, replace

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from apps.declarations.carrying import is_blank
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.declarations.readiness import Blocker
from apps.declarations.regimes import SectionPage
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.fuel_methods import is_on_fuel_sheet
from apps.support.method_forms.like_findings import merge_alike


@dataclass(frozen=True)
class State:
    label: StrOrPromise
    tone: str


@dataclass(frozen=True)
class Task:
    """`url` is empty where the reader may not open the page."""

    label: StrOrPromise
    url: str
    state: State
    hint: StrOrPromise = ""


TO_DO = State(_("To do"), "warning")
IN_PROGRESS = State(_("In progress"), "info")
TO_READ = State(_("To read"), "info")
DONE = State(_("Done"), "success")
OPTIONAL = State(_("If it applies"), "neutral")
NOT_READY = State(_("Not ready"), "neutral")
EMPTY = State(_("No source yet"), "neutral")
READY = State(_("Ready"), "info")


def tasks_of(
    declaration: Declaration, content: Content, blockers: list[Blocker], *, may_edit: bool, may_sign: bool
) -> list[Task]:
    def page(name: str, is_open: bool = True) -> str:
        return reverse(f"declarations:{name}", args=[declaration.pk]) if is_open else ""

    place = declaration.establishment.get_absolute_url()
    # By the name that a blocker gives its task.
    tasks = {
        "identity": Task(
            _("Describe the establishment"), place, DONE, _("Its address, numbers, activities and contacts.")
        ),
    }
    if may_edit and declaration.regime == GREENHOUSE_GASES:
        tasks |= _plant_tasks(declaration, content)
    tasks["sources"] = Task(_("Enter the sources of emissions"), page("sources"), *_sources(content))
    for part in content.section_pages:
        tasks[part.route] = Task(str(part.title), page(part.route, may_edit), _sections(content, part))
    tasks["documents"] = Task(_("Add supporting documents and notes"), page("documents"), *_documents(content))
    tasks["findings"] = Task(_("Go through the checks"), page("findings"), *_checks(content))
    if content.correction:
        label = _("Write the notice of correction")
        tasks["notice"] = Task(label, page("correction", may_edit), DONE, _("What changed, and why."))
    tasks["sign"] = Task(_("Review and sign"), page("sign"), *_signing(content, blockers, may_sign))

    for name, task in tasks.items():
        if problems := [blocker.message for blocker in blockers if blocker.task == name]:
            tasks[name] = replace(task, state=TO_DO, hint=" ".join(problems))
    if _only_lacks_figures(content):
        tasks["findings"] = replace(tasks["findings"], state=NOT_READY, hint=_("Enter the year’s figures first."))
    return list(tasks.values())


def _plant_tasks(declaration: Declaration, content: Content) -> dict[str, Task]:
    equipment = Task(
        _("Say what you have"),
        reverse("plant:equipment", args=[declaration.pk]),
        DONE if content.entries else TO_DO,
        _("Tick your equipment and your records. The methods are chosen for you."),
    )
    fuels = [entry.result for entry in content.entries if is_on_fuel_sheet(content.edition, entry.source.method)]
    if not fuels:
        return {"equipment": equipment}
    calculated = [result.calculated for result in fuels]
    sheet = Task(
        _("Fill in the fuel sheet"),
        reverse("plant:fuel_sheet", args=[declaration.pk]),
        DONE if all(calculated) else IN_PROGRESS if any(calculated) else TO_DO,
        _("Every fuel on one page, by month or by bill."),
    )
    return {"equipment": equipment, "fuels": sheet}


def _only_lacks_figures(content: Content) -> bool:
    """A source that was only carried over or ticked has blanks to fill, and no mistake yet."""
    blank = {entry.source.id for entry in content.entries if is_blank(entry, content.edition)}
    blocking = {found.source_id for found in content.result.findings if found.blocks and found.source_id}
    return bool(blank) and blocking <= blank


def _sources(content: Content) -> tuple[State, StrOrPromise]:
    counts = {"count": len(content.result.sources), "unfinished": content.uncounted}
    if not counts["count"]:
        return TO_DO, _("Add each thing that emits, and enter its data.")
    if counts["unfinished"]:
        return IN_PROGRESS, _("Sources not yet calculated: %(unfinished)s of %(count)s.") % counts
    return DONE, ngettext("%(count)s source.", "%(count)s sources.", counts["count"]) % counts


def _sections(content: Content, page: SectionPage) -> State:
    findings = content.findings_on(page)
    if any(finding.blocks for finding in findings):
        return TO_DO
    if any(content.file.sections.get(name) for name in page.form.fields()):
        return DONE
    return TO_READ if findings else OPTIONAL


def _documents(content: Content) -> tuple[State, StrOrPromise]:
    if count := len(content.documents):
        return DONE, ngettext("%(count)s document.", "%(count)s documents.", count) % {"count": count}
    return DONE if content.file.notes else OPTIONAL, ""


def _checks(content: Content) -> tuple[State, StrOrPromise]:
    if count := len(merge_alike(finding for finding in content.result.findings if finding.severity == "warning")):
        words = ngettext("%(count)s warning is worth a look.", "%(count)s warnings are worth a look.", count)
        return TO_READ, words % {"count": count}
    return DONE, _("Nothing is left to mend or justify.")


def _signing(content: Content, blockers: list[Blocker], may_sign: bool) -> tuple[State, StrOrPromise]:
    if not blockers and not content.result.sources:
        return EMPTY, _("As it stands, it declares no emissions.")
    hint = _("You get a receipt at once.") if may_sign else _("A signatory of the operator signs.")
    return NOT_READY if blockers else READY, hint
