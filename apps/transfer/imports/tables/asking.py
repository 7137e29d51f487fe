"""The reader's doubts about a file and a method's doubts about its values, as one kind of question."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from apps.common.tabular.questions import Question
from apps.common.text import LANGUAGES, Text
from apps.protocols.engine import Choice, Inputs, Scope
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.fields import resolve
from apps.protocols.engine.findings import AT_PLACE
from apps.protocols.engine.results import Finding, Proposal
from apps.transfer.imports.tables.outcome import OpenQuestion
from apps.transfer.imports.tables.plan import CHOICE, Reply

_LAST_SENTENCE_NAMING_A_KEY = re.compile(r'(?<=[.?]) [^.?]*"[a-z_]+"[^.?]*\.$')


def about_the_file(questions: Sequence[Question]) -> list[OpenQuestion]:
    """Which columns to read is settled first, since the other questions may be about the wrong ones."""
    return [
        OpenQuestion(
            text=question.text,
            replies=[Reply(question=question.text, label=each.label, patch=each.patch) for each in question.answers],
            typed_at=question.key if question.typed else "",
            columns=question.columns,
            rows=question.rows,
        )
        for question in [each for each in questions if each.key.startswith("columns.")] or questions
    ]


@dataclass(frozen=True)
class SourceDoubts:
    """A source's findings, sorted into those that a click can settle and the others."""

    kind: type[Inputs]
    inputs: Mapping[str, Any]
    scope: Scope
    table: str

    def sort(
        self, findings: Sequence[Finding], proposals: Sequence[Proposal] = ()
    ) -> tuple[list[OpenQuestion], list[Finding]]:
        """Breaches, such as days with no row, wait until the errors are answered: the answers may change them."""
        errors, breaches, others = dict[str, OpenQuestion](), dict[str, OpenQuestion](), []
        for finding in findings:
            offered = [each for each in proposals if each.code == finding.code and _fits(each, self.inputs)]
            field, asked = (
                self.kind.fields().get(finding.field or ""),
                errors if finding.severity == "error" else breaches,
            )
            is_of_the_field = all([*each.inputs] == [finding.field] for each in offered)
            if finding.severity == "error" and isinstance(field, Choice) and is_of_the_field:
                asked[f"inputs.{field.name}"] = self.choice(finding, field)
            elif not (finding.blocks and offered):
                others.append(finding)
            elif finding.code in asked:
                asked[finding.code].also.append(self.wording(finding))
                asked[finding.code].rows += self.rows_of(finding)
            else:
                asked[finding.code] = self.question(self.wording(finding), offered, rows=self.rows_of(finding))
        return [*(errors or breaches).values()], others

    def choice(self, finding: Finding, field: Choice) -> OpenQuestion:
        options = [
            Proposal(code=CHOICE, label=label, inputs={field.name: key})
            for key, label in field.options_in(self.scope).items()
            if key not in (self.inputs.get(field.name), UNANSWERED)
        ]
        is_only_blank = finding.code == "invalid_input" and not self.inputs.get(field.name)
        return self.question(
            field.label, options, hint=resolve(field.help, self.scope) if is_only_blank else self.wording(finding)
        )

    def question(self, text: Text, offered: Sequence[Proposal], **details: Any) -> OpenQuestion:
        replies = [
            Reply(
                question=text,
                label=self.label_of(each),
                proposal=each,
                replaces={name: _answer_in(self.inputs, name) for name in each.inputs},
            )
            for each in offered
        ]
        return OpenQuestion(text=text, replies=replies, **details)

    def label_of(self, proposal: Proposal) -> Text:
        """Under its question, an option needs no reminder of the choice that it belongs to."""
        for name, key in proposal.inputs.items() if len(proposal.inputs) == 1 and not proposal.rows else ():
            if isinstance(field := self.kind.fields().get(name), Choice):
                return field.options_in(self.scope).get(key, proposal.label)
        return proposal.label

    def rows_of(self, finding: Finding) -> list[int]:
        return [finding.row] if finding.row and finding.field == self.table else []

    def wording(self, finding: Finding) -> Text:
        """Without the input's name, or the key that would answer it in a declaration file."""
        field = self.kind.fields().get(finding.field or "")
        name = AT_PLACE.format(place=field.label, message="") if field else Text.of("")
        return Text(
            **{
                language: _LAST_SENTENCE_NAMING_A_KEY.sub(
                    "", finding.message.in_language(language).removeprefix(name.in_language(language))
                )
                for language in LANGUAGES
            }
        )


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
    return isinstance(present, list) and not (proposal.rows and all(row in present for row in proposal.rows))
