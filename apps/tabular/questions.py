"""What a file leaves open, and only its author can settle."""

from dataclasses import dataclass

from apps.common.text import Text, TextError


@dataclass(frozen=True)
class Question:
    """`key` is the setting that answers it, and `options` its possible values."""

    key: str
    text: Text
    options: dict[str, Text]


class AmbiguityError(TextError):
    def __init__(self, question: Question) -> None:
        super().__init__(question.text)
        self.question = question
