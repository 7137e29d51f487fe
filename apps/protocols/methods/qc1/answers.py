"""A question that one of a source's choices answers, offered as a click for each option."""

from typing import Any

from apps.protocols.engine import Calculation, Choice, Scope, Text
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.fields import Field
from apps.protocols.engine.results import Proposal

ANSWER = Text("{question}: {answer}", "{question} : {answer}")


def propose_each_answer(calc: Calculation, code: str, choice: Field[Any], scope: Scope) -> None:
    assert isinstance(choice, Choice)
    if any(proposal.code == code for proposal in calc.result.proposals):
        return
    calc.result.proposals += [
        Proposal(
            code=code, answer=key, label=ANSWER.format(question=choice.label, answer=label), inputs={choice.name: key}
        )
        for key, label in choice.options_in(scope).items()
        if key != UNANSWERED
    ]
