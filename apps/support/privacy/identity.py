"""The words by which a text can name a person: their address, and each name that they have had."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from apps.support.accounts.models import AuditEvent, User

# In a column that holds JSON as text, a line break just before a word is written with a letter.
_START = r"(?:(?<![\w{0}])|(?<=\\[nrt]))"


@dataclass(frozen=True)
class Identity:
    email: str
    names: tuple[str, ...]

    @classmethod
    def of(cls, person: User) -> "Identity":
        about = events_about(person)
        former = set(about.values_list("target_name", flat=True))
        former |= {name for event in about.filter(action="user.renamed") for name in event.changes["name"]}
        # A former name of one word is more often a slip than a name, and would match other people.
        names = {name for name in former if len(name.split()) > 1} | {person.name}
        return cls(person.email, tuple(sorted(filter(str.strip, names), key=lambda name: (-len(name), name))))

    @cached_property
    def sought(self) -> str:
        """For the database, whose locale may not know the capitals of accented letters. It matches too much."""
        return "|".join(map(_in_any_case, [self.email, *self.names]))

    @cached_property
    def _address(self) -> re.Pattern[str]:
        return re.compile(_START.format(".+-") + _in_any_case(self.email) + r"(?![\w-]|\.\w)")

    @cached_property
    def _name(self) -> re.Pattern[str]:
        return re.compile(
            _START.format("-") + f"(?:{'|'.join(map(_in_any_case, self.names)) or '(?!)'})" + r"(?![\w-])"
        )

    def removed_from(self, value: Any, replacement: str, *, names: bool) -> Any:
        """A text or a JSON value without the address and, if asked, without the names."""
        if isinstance(value, dict):
            return {key: self.removed_from(item, replacement, names=names) for key, item in value.items()}
        if isinstance(value, list):
            return [self.removed_from(item, replacement, names=names) for item in value]
        if not isinstance(value, str):
            return value
        value = self._address.sub(replacement, value)
        return self._name.sub(replacement, value) if names else value

    def is_in(self, value: Any, *, names: bool) -> bool:
        return self.removed_from(value, "", names=names) != value


def events_about(person: User) -> QuerySet[AuditEvent]:
    return AuditEvent.objects.filter(target_type=User._meta.label_lower, target_id=str(person.pk))


def _in_any_case(words: str) -> str:
    return r"\s+".join("".join(map(_either_case, word)) for word in words.split())


def _either_case(character: str) -> str:
    if character in "'’":
        return "['’]"
    if character.isalpha():
        return f"[{character}{character.swapcase()[0]}]"
    return re.escape(character)
