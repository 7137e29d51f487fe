"""What the filer enters: the units, their months, and each source's share."""

from collections.abc import Mapping

from apps.common.folding import fold
from apps.protocols.engine import Choice, Inputs, Month, Number, Scope, Share, Table, Text, Words
from apps.protocols.engine.edition import Edition, TableRow
from apps.protocols.engine.units import is_unit, read_unit
from apps.protocols.greenhouse.editions import CONSOLIDATED_FROM

LIST = "reference_units"
CITATION = "6.2 (8) a"
NO_UNIT = "none"
BY_YEAR, BY_MONTH = "year", "months"

TITLE = Text("Reference units", "Unités étalons")
REFERENCE_UNIT = Text("Reference unit", "Unité étalon")
QUANTITY = Text("Quantity", "Quantité")
# Each with the item under which a method reports it.
PRODUCTS = {
    "aluminium": (Text("Aluminium", "Aluminium"), "QC.3.2 (7)"),
    "clinker": (Text("Clinker", "Clinker"), "QC.4.2 (3) b"),
    "lime": (Text("Lime", "Chaux"), "QC.8.2 (3) b"),
    "adipic_acid": (Text("Adipic acid", "Acide adipique"), "QC.13.2 (2)"),
    "electricity": (Text("Electricity", "Électricité"), "QC.16.2 (6)"),
}
_OF_SOURCES = Text("{product}, as entered in the sources", "{product}, selon la saisie des sources")
QUANTITY_FROM = {
    BY_YEAR: Text("The year’s total", "Le total de l’année"),
    BY_MONTH: Text("Month by month", "Mois par mois"),
    **{key: _OF_SOURCES.format(product=label) for key, (label, _) in PRODUCTS.items()},
}


def has_reference_units(edition: Edition, year: int) -> bool:
    return year >= CONSOLIDATED_FROM or LIST in edition.tables


def listed_as(edition: Edition, name: str) -> tuple[str, TableRow] | None:
    """The row of the ministry's list that has this key or this name."""
    rows = edition.rows(LIST).items()
    return next(((key, row) for key, row in rows if fold(name) in map(fold, (key, row.label.en, row.label.fr))), None)


def name_in(row: Scope) -> str:
    return row.values.get("listed") or row.values.get("name") or ""


def unit_in(row: Scope) -> str:
    listed = listed_as(row.edition, name_in(row)) if name_in(row) else None
    return row.values.get("unit") or (listed[1].reference if listed else "")


def label_of(edition: Edition, name: str) -> Text:
    return listed[1].label if (listed := listed_as(edition, name)) else Text.of(name)


def _convertible(unit: str) -> str:
    """A quantity typed with a unit of its own is converted, where the filer's unit is a known one."""
    return unit if unit and is_unit(unit) and len(read_unit(unit).meanings()) == 1 else ""


def _is_asked(scope: Scope) -> bool:
    return has_reference_units(scope.edition, scope.year)


def _ministrys(scope: Scope) -> Mapping[str, Text]:
    return {key: row.label for key, row in sorted(scope.edition.rows(LIST).items())}


def _rows(scope: Scope) -> list[Scope]:
    return [row.scope for row in scope["reference_units"] or () if name_in(row.scope)]


def _declared(scope: Scope) -> Mapping[str, Text]:
    return {name_in(row): label_of(scope.edition, name_in(row)) for row in _rows(scope)}


def _by_month(scope: Scope) -> Mapping[str, Text]:
    monthly = {name_in(row) for row in _rows(scope) if row.values.get("quantity_from") == BY_MONTH}
    return {name: label for name, label in _declared(scope).items() if name in monthly}


def _only_monthly_one(scope: Scope) -> str | None:
    return next(iter(names)) if len(names := _by_month(scope)) == 1 else None


def _unit_of_month(month: Scope) -> str:
    return next((_convertible(unit_in(row)) for row in _rows(month) if name_in(row) == month["reference_unit"]), "")


class Unit(Inputs):
    listed = Choice(
        Text("From the ministry’s list", "Selon la liste du ministère"),
        _ministrys,
        when=lambda row: bool(row.edition.rows(LIST)),
        help=Text("If yours is not there, name it below.", "Si la vôtre n’y est pas, nommez-la ci-dessous."),
    ).optional()
    name = Words(Text("Product or raw material", "Produit ou matière première"), when=lambda row: not row["listed"])
    unit = Words(
        Text("Unit of measure", "Unité de mesure"), help=Text("Such as t, kL or MWh.", "Par exemple t, kL ou MWh.")
    ).optional(unless=lambda row: not unit_in(row) and row["quantity_from"] not in PRODUCTS)
    quantity_from = Choice(
        Text("How the quantity is given", "Façon de donner la quantité"), QUANTITY_FROM, default=BY_YEAR
    )
    quantity = Number(
        Text("Quantity in the year", "Quantité de l’année"),
        "Q",
        lambda row: _convertible(unit_in(row)),
        when=lambda row: row["quantity_from"] == BY_YEAR,
    )


class UnitMonth(Inputs):
    month = Month()
    reference_unit = Choice(REFERENCE_UNIT, _by_month, default=_only_monthly_one)
    quantity = Number(QUANTITY, "Q_i", _unit_of_month)


class SourceShare(Inputs):
    source = Choice(Text("Source", "Source"), lambda scope: scope["source_names"] or {})
    reference_unit = Choice(REFERENCE_UNIT, lambda scope: {**_declared(scope), NO_UNIT: Text("None", "Aucune")})
    share = Share(Text("Share of its emissions", "Part de ses émissions"), "P_s").optional()


class ReferenceUnits(Inputs):
    reference_units = Table(
        TITLE,
        Unit,
        required=False,
        needed=True,
        when=_is_asked,
        help=Text(
            "The products or raw materials on which your free allowances are reckoned, such as clinker. An emitter "
            "that is verified declares each one.",
            "Les produits ou matières premières qui servent au calcul de votre allocation gratuite, comme le clinker. "
            "L’émetteur soumis à la vérification déclare chacun d’eux.",
        ),
    )
    reference_unit_months = Table(
        Text("Reference units by month", "Unités étalons par mois"),
        UnitMonth,
        dated_by="month",
        unique=("month", "reference_unit"),
        required=False,
        needed=True,
        when=lambda scope: bool(_by_month(scope)),
    )
    reference_unit_sources = Table(
        Text("Sources of each reference unit", "Sources de chaque unité étalon"),
        SourceShare,
        unique=("source", "reference_unit"),
        required=False,
        when=lambda scope: bool(_rows(scope)),
        help=Text(
            "With one reference unit, every source that is not listed here goes to it. To share a source, give it a "
            "row for each unit. A blank share takes what the source’s other rows leave.",
            "S’il n’y a qu’une unité étalon, toute source qui ne figure pas ici lui revient. Pour partager une source, "
            "donnez-lui une ligne par unité. Une part laissée vide prend ce que laissent ses autres lignes.",
        ),
    )
