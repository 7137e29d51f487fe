"""An uploaded file once it is read, before anything in it is trusted."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from apps.common.canonical import fingerprint
from apps.common.reading_numbers import check_size
from apps.common.text import Text, TextError
from apps.declarations.content import Content
from apps.protocols.declaration import DeclarationFile
from apps.transfer.exchange.problems import Problem, Spot

Path = tuple[str | int, ...]

OTHER_YEAR = Text(
    "The file is for {given}, and this declaration is for {wanted}.",
    "Le fichier vise {given}, alors que cette déclaration vise {wanted}.",
)
OTHER_REGIME = Text(
    "The file is for another kind of declaration than this one: {wanted}.",
    "Le fichier vise un autre type de déclaration que celui-ci : {wanted}.",
)


@dataclass
class Received:
    """`spots` is by path in the file, such as `("sources", 0, "inputs", "periods", 2, "quantity")`."""

    file: DeclarationFile
    carried: dict[str, bytes] = field(default_factory=dict)
    spots: dict[Path, Spot] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)

    def spot(self, *path: str | int) -> Spot:
        """The cell at this path, or the nearest thing that holds it."""
        for length in range(len(path), 0, -1):
            if path[:length] in self.spots:
                return self.spots[path[:length]]
        return Spot(self.file.sources[int(path[1])].name) if path[:1] == ("sources",) else Spot()

    def refuse(self, message: Text, *path: str | int) -> None:
        self.problems.append(Problem(message, self.spot(*path)))


def hashes_in(file: DeclarationFile) -> set[str]:
    """Of every document that the file lists."""
    return {item.sha256 for listed in (file.documents, *(s.documents for s in file.sources)) for item in listed}


def check_period(regime: object, year: object, draft: Content) -> None:
    if regime != draft.file.regime:
        raise TextError(OTHER_REGIME.format(wanted=draft.regime.name))
    if year != draft.file.report_year:
        raise TextError(OTHER_YEAR.format(given=str(year)[:10], wanted=draft.file.report_year))


def state_of(draft: Content) -> str:
    """Changes whenever anything that an upload would replace does, or the edition."""
    file = draft.file
    typed = [file.sections.get(name) for name in draft.regime.typed_sections()]
    support = [file.notes, file.justifications, file.documents]
    return fingerprint([file.sources, file.source_groups, typed, *support, draft.edition.id])


def without_absurd_numbers(value: Any) -> Any:
    """A number such as 1e999 stays short text, which its field refuses, rather than being stored digit by digit."""
    if isinstance(value, dict):
        return {key: without_absurd_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [without_absurd_numbers(item) for item in value]
    try:
        return check_size(value) if isinstance(value, Decimal) else value
    except TextError:
        return str(value)
