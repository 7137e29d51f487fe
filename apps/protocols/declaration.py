"""The declaration file. `docs/file-format.md` describes it."""

import json
import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct

from apps.common.canonical import to_document
from apps.common.text import Text, TextError
from apps.protocols.engine.registry import GREENHOUSE_GASES

FORMAT_VERSION = 1
MOST_SOURCES = 1000
DEEPEST_NESTING = 20
MOST_VALUES = 3_000_000
# What `Document.original_of` holds for an uploaded declaration.
WHOLE_DECLARATION = "declaration"

Year = Annotated[int, Meta(ge=1900, le=2200)]
Tonnes = Annotated[int, Meta(ge=0, le=10**15)]

NOT_JSON = Text(
    "The file is not valid JSON: line {line}, column {column}.",
    "Le fichier n’est pas du JSON valide : ligne {line}, colonne {column}.",
)
NOT_UNICODE = Text(
    "The file is not Unicode text. Save it as UTF-8.", "Le fichier n’est pas du texte Unicode. Enregistrez-le en UTF-8."
)
NOT_A_DECLARATION = Text("The file is not a declaration: {detail}", "Le fichier n’est pas une déclaration : {detail}")
REPEATED_KEY = Text("The key “{key}” is given twice.", "La clé « {key} » est donnée deux fois.")
TOO_DEEP = Text("The file is nested more than 20 levels deep.", "Le fichier est imbriqué sur plus de 20 niveaux.")
TOO_MANY = Text("A declaration holds at most 1,000 sources.", "Une déclaration compte au plus 1 000 sources.")
TOO_MANY_VALUES = Text(
    "The file holds more than 3,000,000 values. Give long tables as files.",
    "Le fichier contient plus de 3 000 000 de valeurs. Donnez les longs tableaux sous forme de fichiers.",
)
LATER_FORMAT = Text(
    "The file has format version {version}, which needs a later release of this program.",
    "Le fichier est au format {version}, qui exige une version plus récente de ce programme.",
)
BAD_CHARACTER = Text(
    "The file holds a character that is not text.", "Le fichier contient un caractère qui n’est pas du texte."
)
ORIGINAL_TABLE = Text("Original of an imported table", "Original d’un tableau importé")
ORIGINAL_DECLARATION = Text("Original of the uploaded declaration", "Original de la déclaration téléversée")
_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")


class Document(Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """`original_of` names the source's tables that were imported from it, or `WHOLE_DECLARATION`."""

    name: str
    sha256: str
    description: str = ""
    original_of: Annotated[list[Annotated[str, Meta(max_length=100)]], Meta(max_length=100)] = []

    @property
    def about(self) -> Text | None:
        role = ORIGINAL_DECLARATION if WHOLE_DECLARATION in self.original_of else ORIGINAL_TABLE
        parts = [part for part in (self.original_of and role, self.description) if part]
        return Text.join(parts, " · ") if parts else None


class Source(Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    id: str = ""
    name: str = ""
    method: str
    inputs: dict[str, Any] = {}
    installation: str = ""
    monitoring_system: bool = False
    measured_by: str = ""
    notes: str = ""
    justifications: dict[str, str] = {}
    documents: list[Document] = []


class PastSource(Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    id: str = ""
    name: str = ""
    method: str
    co2e: Annotated[Decimal | None, Meta(description="Tonnes, as a number or a decimal string")] = None
    fuels: list[str] = []

    def __post_init__(self) -> None:
        if self.co2e is not None and not (self.co2e.is_finite() and 0 <= self.co2e <= 10**15):
            raise ValueError("Expected `co2e` from 0 to 10^15")


class PastUnit(Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    name: str
    unit: str
    quantity: Decimal
    co2e: Decimal | None = None

    def __post_init__(self) -> None:
        for amount in (self.quantity, self.co2e or Decimal(0)):
            if not (amount.is_finite() and (amount == 0 or Decimal("1e-30") <= amount <= 10**18)):
                raise ValueError("Expected `quantity` and `co2e` from 0 to 10^18")


class MarketPeriod(Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A carbon-market status. With `may_be_renewed`, `last_year` ends a compliance period and not the coverage."""

    status: Literal["covered", "opted_in", "outside"]
    first_year: Year
    last_year: Year | None = None
    may_be_renewed: bool = False
    # Of one that opts in.
    registered_on: date | None = None

    def __post_init__(self) -> None:
        if self.last_year is not None and self.last_year < self.first_year:
            raise ValueError("Expected `last_year` no earlier than `first_year`")

    @property
    def year_before_opting_in(self) -> int | None:
        """Section 6.6.1: the year before it registers or, if that day is not known, before its first."""
        if self.status != "opted_in":
            return None
        return (self.registered_on.year if self.registered_on else self.first_year) - 1

    @property
    def first_year_concerned(self) -> int:
        return min(self.first_year, self.year_before_opting_in or self.first_year)

    def holds(self, year: int) -> bool:
        return self.first_year <= year <= (self.last_year or year)


class PastYear(Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """The thresholds and `years_below_threshold` default to those of the edition that ships for the year."""

    report_year: Year
    total_co2e: Tonnes
    verification_co2e: Tonnes
    imported_electricity_co2e: Tonnes = 0
    distributed_litres: Tonnes = 0
    reporting_threshold: Tonnes | None = None
    verification_threshold: Tonnes | None = None
    years_below_threshold: Annotated[int, Meta(ge=1, le=100)] | None = None
    provisional: bool = False
    determined: bool = False
    sources: list[PastSource] = []
    rest_of_enterprise_co2e: Tonnes = 0
    # Those of `captured` that it did, and "received".
    operations: list[str] = []
    reference_units: list[PastUnit] = []


class _Installation(Struct):
    id: str = ""
    name: str = ""


class _Identity(Struct):
    """The little of section 6.4's information that a calculation reads."""

    installations: list[_Installation] = []


class _Identified(Struct):
    identity: _Identity


class DeclarationFile(Struct, kw_only=True, omit_defaults=True):
    """`sections` holds the file's other keys, which belong to the regime: `captured`, for greenhouse gases."""

    regime: str = GREENHOUSE_GASES
    report_year: Year
    elected_edition: str | None = None
    identity: dict[str, Any] = {}
    sources: list[Source] = []
    history: list[PastYear] = []
    covered_until: Year | None = None
    market_periods: Annotated[list[MarketPeriod], Meta(max_length=100)] = []
    extended_duty: bool = False
    # For air contaminants: the codes of those whose threshold was reached the year before.
    reached_last_year: list[str] = []
    source_groups: Annotated[list[list[str]], Meta(max_length=2 * MOST_SOURCES)] = []
    notes: str = ""
    justifications: dict[str, str] = {}
    documents: list[Document] = []
    frozen: dict[str, Any] | None = None
    sections: dict[str, Any] = {}

    def to_document(self) -> dict[str, Any]:
        document = to_document(self)
        sections = document.pop("sections", {})
        return {"format_version": FORMAT_VERSION, "regime": self.regime} | document | sections


def read_json(content: bytes | str) -> Any:
    """JSON whose numbers are decimals, within the limits. Raises `TextError`."""
    # Once read, a value takes thirty times its length or more.
    counts = map(content.count, b",[{") if isinstance(content, bytes) else map(content.count, ",[{")
    if sum(counts) > MOST_VALUES:
        raise TextError(TOO_MANY_VALUES)
    try:
        document = json.loads(
            content, parse_float=_decimal, parse_int=_integer, parse_constant=str, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as error:
        raise TextError(NOT_JSON.format(line=error.lineno, column=error.colno)) from None
    except UnicodeDecodeError:
        raise TextError(NOT_UNICODE) from None
    except RecursionError:
        raise TextError(TOO_DEEP) from None
    _check(document, DEEPEST_NESTING)
    return document


def read_declaration(content: bytes | str | Mapping[str, Any]) -> DeclarationFile:
    """Raises `TextError` for a file of the wrong shape. Wrong inputs are left for the calculation's findings."""
    document = content if isinstance(content, Mapping) else read_json(content)
    if not isinstance(document, Mapping):
        raise TextError(NOT_A_DECLARATION.format(detail=Text("it must be an object.", "il doit être un objet.")))
    if (version := document.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
        raise TextError(LATER_FORMAT.format(version=str(version)[:20]))
    if isinstance(document.get("sources"), list) and len(document["sources"]) > MOST_SOURCES:
        raise TextError(TOO_MANY)
    common = set(DeclarationFile.__struct_fields__) - {"sections"}
    sections = {key: value for key, value in document.items() if key not in {*common, "format_version"}}
    given = {key: value for key, value in document.items() if key in common and value is not None}
    try:
        declaration = msgspec.convert(given | {"sections": sections}, DeclarationFile, strict=False)
        msgspec.convert({"identity": declaration.identity}, _Identified)
    except msgspec.ValidationError as error:
        raise TextError(NOT_A_DECLARATION.format(detail=str(error)[:300])) from None
    for number, source in enumerate(declaration.sources, 1):
        source.name = source.name or f"Source {number}"
    return declaration


def _decimal(digits: str) -> Decimal | str:
    # Left as text, a number of absurd size or length is refused at its field, and is never written out in full.
    short = len(digits) <= 60 and len(digits.lower().partition("e")[2]) <= 3
    return Decimal(digits) if short else digits


def _integer(digits: str) -> int | str:
    return int(digits) if len(digits) <= 18 else digits


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document:
            raise TextError(REPEATED_KEY.format(key=_NOT_TEXT.sub("", key[:60])))
        document[key] = value
    return document


def _check(value: Any, levels_left: int) -> None:
    if isinstance(value, str) and _NOT_TEXT.search(value):
        raise TextError(BAD_CHARACTER)
    if isinstance(value, dict | list):
        if not levels_left:
            raise TextError(TOO_DEEP)
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(item, levels_left - 1)


# Its name in release 1.0.0.
Declaration = DeclarationFile
