"""How an audit event is hashed into the chain. Stored links depend on every detail here, so none may change."""

import hashlib
import json
import secrets
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC
from typing import Any, NamedTuple

FACTS = ("id", "at", "actor_id", "organization_id", "action", "target_type", "target_id", "for_ministry")
WORDS = ("description", "target_name", "changes", "reason")

# An event's FACTS and WORDS, as the database gives them.
Row = Mapping[str, Any]


class Head(NamedTuple):
    """The end of the chain at some time, which vouches for every link up to it."""

    position: int = 0
    chain: str = ""

    def __str__(self) -> str:
        return f"{self.position}:{self.chain}"

    @classmethod
    def parse(cls, text: str) -> "Head":
        position, chain = text.strip().split(":")
        return cls(int(position), chain)

    def followed_by(self, event_id: int, facts: str, words: str) -> "Head":
        return Head(self.position + 1, _hash([*self, event_id, facts, words]))


def hash_of_facts(row: Row) -> str:
    values = {**row, "at": row["at"].astimezone(UTC).isoformat()}
    return _hash([values[name] for name in FACTS])


def hash_of_words(row: Row, salt: str) -> str:
    return _hash([salt, *(row[name] for name in WORDS)])


def new_salt() -> str:
    return secrets.token_hex(16)


def links_after(head: Head, events: Iterable[tuple[int, Row | None]]) -> Iterator[dict[str, Any]]:
    """The columns of each link. An event that is already gone still gets one, which shows that it is."""
    for event_id, row in events:
        salt = new_salt()
        facts, words = (hash_of_facts(row), hash_of_words(row, salt)) if row else ("", "")
        head = head.followed_by(event_id, facts, words)
        yield {"event_id": event_id, "facts": facts, "words": words, "salt": salt, **head._asdict()}


def _hash(values: list[Any]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()
