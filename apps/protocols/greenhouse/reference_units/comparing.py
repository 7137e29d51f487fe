"""Reference units against those of another declaration: an earlier year's, or the initial one of a correction."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct

from apps.common.folding import fold
from apps.protocols.declaration import PastUnit, PastYear
from apps.protocols.engine import ZERO, Equation, Interpretation, Text, Value, Workings
from apps.protocols.engine.results import CHANGE_UNEXPLAINED
from apps.protocols.engine.units import is_unit
from apps.protocols.greenhouse.reference_units.inputs import CITATION
from apps.protocols.greenhouse.reference_units.quantities import OF_UNIT, gives_an_intensity, in_unit
from apps.protocols.greenhouse.result import ReferenceUnit, UnitYear, without_residue
from apps.protocols.greenhouse.year_before import MUST_EXPLAIN, Comparison

MOST_YEARS_SHOWN = 4

EACH_ON_ITS_OWN = Interpretation(
    "6.7 (2)",
    Text(
        "Each reference unit is measured on its own. One that is added or removed is wholly in error, but a new name "
        "or unit of measure for the same quantity is no error.",
        "Chaque unité étalon se mesure séparément. Celle qui est ajoutée ou retirée est erronée en entier, mais un "
        "autre nom ou une autre unité de mesure pour la même quantité n’est pas une erreur.",
    ),
)
UNIT_ERROR = Equation(
    "",
    "6.7 (2)",
    Text("Error in a reference unit", "Erreur sur une unité étalon"),
    "PE = abs(Q_c - Q_0) / Q_0 * 100",
    "%",
    (EACH_ON_ITS_OWN,),
)
INTENSITY_OF = Text("Intensity of “{name}”", "Intensité de « {name} »")
GONE = Text(
    "The reference unit “{name}” was declared for {year} and is absent this year.",
    "L’unité étalon « {name} » a été déclarée pour {year} et est absente cette année.",
)


class UnitError(Struct, kw_only=True):
    """`percent` is None where nothing was first declared."""

    name: Text
    unit: str
    initial: Decimal
    corrected: Decimal
    percent: Decimal | None
    is_material: bool


def as_past_unit(unit: ReferenceUnit) -> PastUnit:
    return PastUnit(
        name=unit.key if unit.listed else unit.name.fr,
        unit=unit.unit,
        quantity=Decimal(unit.quantity),
        co2e=None if unit.intensity is None else without_residue(unit.co2e),
    )


def add_earlier_years(workings: Workings, units: Sequence[ReferenceUnit], history: Sequence[PastYear]) -> None:
    for unit in units:
        years = [found for past in sorted(history, key=lambda past: past.report_year) if (found := _year(unit, past))]
        unit.earlier = years[-MOST_YEARS_SHOWN:]
    last = next((past for past in history if past.report_year == workings.year - 1), None)
    for old in last.reference_units if last and units else ():
        if not any(fold(old.name) in _names(unit) for unit in units):
            workings.warning("reference_unit_absent", GONE.format(name=old.name, year=workings.year - 1), CITATION)


def intensity_changes(units: Sequence[ReferenceUnit], past: PastYear) -> list[Comparison]:
    """Those that are notable, in kilograms for each unit."""
    changes = [
        Comparison(
            INTENSITY_OF.format(name=unit.name),
            without_residue(old.intensity * 1000),
            without_residue(unit.intensity * 1000),
            f"kg/{unit.unit}",
        )
        for unit in units
        if (old := _year(unit, past)) and old.intensity is not None and unit.intensity is not None
    ]
    return [change for change in changes if change.is_notable]


def check_intensities(workings: Workings, units: Sequence[ReferenceUnit], history: Sequence[PastYear]) -> None:
    last = next((past for past in history if past.report_year == workings.year - 1), None)
    for change in intensity_changes(units, last) if last else ():
        said = change.in_words(workings.year - 1)
        if change.needs_explaining:
            workings.breach(CHANGE_UNEXPLAINED, Text.join([said, MUST_EXPLAIN], " "))
        else:
            workings.warning(CHANGE_UNEXPLAINED, said)


def unit_errors(
    workings: Workings, initial: Sequence[ReferenceUnit], corrected: Sequence[ReferenceUnit], limit: Decimal
) -> list[UnitError]:
    """For each unit whose quantity changed. `limit` is a percentage."""
    left, pairs = list(corrected), list[tuple[ReferenceUnit, Decimal, Decimal]]()
    gone = []
    for old in initial:
        same = (new for new in left if _names(old) & _names(new) and _in_unit_of(old, new) is not None)
        if new := next(same, None):
            left.remove(new)
            pairs.append((old, old.quantity, _in_unit_of(old, new) or ZERO))
        else:
            gone.append(old)
    for old in gone:
        if renamed := next((new for new in left if _in_unit_of(old, new) == old.quantity), None):
            left.remove(renamed)
        elif respelt := next((new for new in left if _names(old) & _names(new) and _is_respelt(old, new)), None):
            left.remove(respelt)
            pairs.append((old, old.quantity, respelt.quantity))
        else:
            pairs.append((old, old.quantity, ZERO))
    pairs += [(new, ZERO, new.quantity) for new in left]
    return [_error(workings, unit, old, new, limit) for unit, old, new in pairs if old != new]


def _error(workings: Workings, unit: ReferenceUnit, old: Decimal, new: Decimal, limit: Decimal) -> UnitError:
    percent = None
    if old:
        first = Value(old, "Q_0", Text("Quantity first declared", "Quantité déclarée initialement"), unit.unit)
        now = Value(new, "Q_c", Text("Corrected quantity", "Quantité corrigée"), unit.unit)
        label = OF_UNIT.format(name=UNIT_ERROR.title, what=unit.name)
        percent = Decimal(workings.apply(UNIT_ERROR, now, first, label=label))
    is_material = abs(new - old) * 100 >= limit * old
    return UnitError(
        name=unit.name, unit=unit.unit, initial=old, corrected=new, percent=percent, is_material=is_material
    )


def _in_unit_of(old: ReferenceUnit, new: ReferenceUnit) -> Decimal | None:
    return in_unit(new.quantity, new.unit, old.unit)


def _is_respelt(old: ReferenceUnit, new: ReferenceUnit) -> bool:
    """A unit in the filer's own words cannot be converted, so only the numbers are compared."""
    return not (is_unit(old.unit) and is_unit(new.unit))


def _names(unit: ReferenceUnit) -> set[str]:
    return {fold(name) or name for name in (unit.key, unit.name.en, unit.name.fr)}


def _year(unit: ReferenceUnit, past: PastYear) -> UnitYear | None:
    for old in past.reference_units:
        quantity = in_unit(old.quantity, old.unit, unit.unit) if fold(old.name) in _names(unit) else None
        if quantity is not None:
            intensity = old.co2e / quantity if old.co2e is not None and gives_an_intensity(old.co2e, quantity) else None
            return UnitYear(report_year=past.report_year, quantity=quantity, co2e=old.co2e, intensity=intensity)
    return None
