"""The reader's doubts about a file and a method's doubts about its values, as one kind of question."""

from collections.abc import Mapping, Sequence
from typing import Any

from apps.common.text import Text
from apps.imports.tables.outcome import OpenQuestion
from apps.imports.tables.plan import CHOICE, Reply
from apps.protocols.engine import Choice, Inputs, Scope
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.fields import resolve
from apps.protocols.engine.results import Finding, Proposal
from apps.tabular.questions import Question


def about_the_file(question: Question) -> OpenQuestion:
    return OpenQuestion(
        text=question.text,
        replies=[Reply(question=question.text, label=each.label, patch=each.patch) for each in question.answers],
        typed_at=question.key if question.typed else "",
        columns=question.columns,
        rows=question.rows,
    )


def about_the_source(
    findings: Sequence[Finding],
    proposals: Sequence[Proposal],
    kind: type[Inputs],
    inputs: Mapping[str, Any],
    scope: Scope,
) -> tuple[list[OpenQuestion], list[Finding]]:
    """The blocking findings that a click can settle, and all the others."""

    def question(text: Text, offered: Sequence[Proposal], hint: Text | None = None) -> OpenQuestion:
        replies = [
            Reply(
                question=text,
                label=each.label,
                proposal=each,
                replaces={key: _answer_in(inputs, key) for key in each.inputs},
            )
            for each in offered
        ]
        return OpenQuestion(text=text, hint=hint, replies=replies)

    questions: dict[str, OpenQuestion] = {}
    others = []
    for finding in findings:
        offered = [each for each in proposals if each.code == finding.code and _fits(each, inputs)]
        field = kind.fields().get(finding.field or "")
        if finding.blocks and offered and finding.code in questions:
            # One answer settles every finding of its code, so all of them are shown with it.
            asked = questions[finding.code]
            asked.also.append(finding.message)
        elif finding.blocks and offered:
            questions[finding.code] = question(finding.message, offered)
        elif finding.severity == "error" and isinstance(field, Choice):
            options = [
                Proposal(code=CHOICE, label=label, inputs={field.name: key})
                for key, label in field.options_in(scope).items()
                if key not in (inputs.get(field.name), UNANSWERED)
            ]
            text = finding.message if finding.code != "invalid_input" or inputs.get(field.name) else field.label
            questions[f"inputs.{field.name}"] = question(text, options, resolve(field.help, scope))
        else:
            others.append(finding)
    return [*questions.values()], others


def still_holding(
    answers: Sequence[Reply], kind: type[Inputs], inputs: dict[str, Any]
) -> tuple[list[Reply], dict[str, Any]]:
    """The answers that no change to the source has overtaken, and its inputs with those answers in them."""
    kept = []
    for answer in answers:
        if proposal := answer.proposal:
            known = {*proposal.inputs, *filter(None, [proposal.table])} <= kind.fields().keys()
            unchanged = all(_answer_in(inputs, name) == before for name, before in answer.replaces.items())
            if not (known and unchanged and _fits(proposal, inputs)):
                continue
            inputs = proposal.applied_to(inputs)
        kept.append(answer)
    return kept, inputs


def _answer_in(inputs: Mapping[str, Any], name: str) -> Any:
    return None if inputs.get(name) in ("", UNANSWERED) else inputs.get(name)


def _fits(proposal: Proposal, inputs: Mapping[str, Any]) -> bool:
    """Rows are added only to a list of rows, and only once."""
    present = inputs.get(proposal.table) or []
    return isinstance(present, list) and not any(row in present for row in proposal.rows)
