"""Fields that a form treats otherwise than a file does."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.fields import Choice, Number, resolve
from apps.protocols.engine.scope import Scope

UNANSWERED = "unanswered"
NOT_ANSWERED_YET = Text("Not answered yet", "Pas encore de réponse")


class AskedChoice(Choice):
    """A file may leave it out. A form stores `UNANSWERED`, which is among its options, until the filer chooses."""


@dataclass(frozen=True)
class FormUnit:
    """A number typed in a form is in `unit`, unless it is below `least` and so can only be in the field's own."""

    unit: str
    least: Decimal


@dataclass(eq=False, repr=False)
class FormNumber(Number):
    """A number that people know in another unit than the equation's. In a file, a bare one stays in the equation's."""

    _: KW_ONLY
    form_unit: Callable[[Scope], FormUnit | None]

    def typed_in(self, scope: Scope) -> str:
        return usual.unit if (usual := self.form_unit(scope)) else resolve(self.unit, scope)
