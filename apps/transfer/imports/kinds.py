"""What differs between a table and a whole declaration. Waiting, reading, confirming and sweeping are shared."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import datetime
from typing import Any, ClassVar, Generic, TypeVar

import msgspec
from django.http import HttpRequest, HttpResponse

from apps.common.canonical import fingerprint
from apps.common.registry import Registry
from apps.common.version import __version__
from apps.declarations.models import Draft
from apps.protocols.fingerprint import engine_fingerprint
from apps.support.accounts.models import User
from apps.support.ui.slots import Link
from apps.transfer.imports.models import Upload

Outcome = TypeVar("Outcome")
# Called with the work done and the work in all.
Progress = Callable[[int, int], None]

_kinds: Registry["Kind[Any]"] = Registry("kind of upload")


class Kind(ABC, Generic[Outcome]):
    key: ClassVar[str]
    outcome_type: type[Outcome]
    only_for_its_sender: ClassVar[bool] = False

    @abstractmethod
    def state(self, upload: Upload, draft: Draft) -> object:
        """All in the draft that the outcome depends on. Raises `RefusedError` if the file has nowhere left to go."""

    @abstractmethod
    def examine(self, upload: Upload, draft: Draft, progress: Progress) -> Outcome:
        """Read the file and work out what it would change. It may add to `upload.choices`, and saves nothing."""

    @abstractmethod
    def apply(self, user: User, upload: Upload, draft: Draft, now: datetime) -> str:
        """Put the outcome in the draft and give words for the user, or raise `RefusedError`."""

    @abstractmethod
    def preview(self, request: HttpRequest, upload: Upload, draft: Draft) -> HttpResponse:
        """The page that shows the outcome."""

    @abstractmethod
    def start_link(self, upload: Upload) -> Link:
        """The page where such a file is sent."""

    @abstractmethod
    def destination_url(self, upload: Upload) -> str:
        """The page that shows the file's content once it is confirmed."""

    def basis(self, upload: Upload, state: object) -> str:
        return fingerprint([state, upload.choices, release_fingerprint()])

    def has_outcome(self, upload: Upload) -> bool:
        """One that an earlier release wrote in another shape does not count."""
        try:
            self.outcome(upload)
        except msgspec.DecodeError:
            return False
        return True

    def outcome(self, upload: Upload) -> Outcome:
        return msgspec.json.decode(upload.outcome_json, type=self.outcome_type)


def release_fingerprint() -> str:
    return fingerprint([__version__, engine_fingerprint()])


def register_kind(kind: Kind[Any]) -> None:
    _kinds[kind.key] = kind


def kind_of(upload: Upload) -> Kind[Any]:
    return _kinds[upload.kind]
