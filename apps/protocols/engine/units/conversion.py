"""Factors between units. What a unit says of its substance, basis or conditions is converted or refused."""

import unicodedata
from decimal import Context, Decimal, localcontext
from functools import cache, lru_cache
from typing import Any

from msgspec import Struct

from apps.common.text import Text, TextError
from apps.protocols.engine.units import spellings
from apps.protocols.engine.units.parsing import Term, Unit, read_unit, unit_text

# The regulation's ratio of the molecular weights (equation 1-4).
CO2_PER_CARBON = Decimal("3.664")
ZERO_CELSIUS = Decimal("273.15")
_CO2_IN = {"CO2": Decimal(1), "CO2e": Decimal(1), "C": CO2_PER_CARBON}
_USUAL_TEMPERATURES = {"m³": ("0 °C", "15 °C", "20 °C", "25 °C", "60 °F"), "ft³": ("60 °F", "68 °F", "15 °C", "0 °C")}

OTHER_KIND = Text("“{unit}” cannot be converted to {target}.", "« {unit} » ne peut pas être converti en {target}.")
SEVERAL_MEANINGS = Text(
    "“{unit}” may mean several units. Write one of these: {meanings}.",
    "« {unit} » peut désigner plusieurs unités. Écrivez l’une de celles-ci : {meanings}.",
)
WHICH_CONDITIONS = Text(
    "“{unit}” does not fix the temperature of the gas. For a volume at 101.325 kPa, write one of these: {meanings}.",
    "« {unit} » ne fixe pas la température du gaz. Pour un volume à 101,325 kPa, écrivez l’une de ces unités : "
    "{meanings}.",
)
NO_CONDITIONS = Text(
    "“{unit}” depends on a temperature and a pressure that cannot be applied here. Give the value in {target}, at "
    "the conditions that this input asks for.",
    "« {unit} » dépend d’une température et d’une pression qui ne peuvent pas être appliquées ici. Donnez la valeur "
    "en {target}, aux conditions que demande cette donnée.",
)
OTHER_SUBSTANCE = Text(
    "“{unit}” measures {given}, but this input measures {wanted}. Give the amount of {wanted} itself.",
    "« {unit} » mesure du {given}, mais cette donnée mesure du {wanted}. Donnez la quantité de {wanted} elle-même.",
)
NO_SUBSTANCE = Text(
    "“{unit}” measures {given}, which is not what this input measures. Give the value that its label names.",
    "« {unit} » mesure du {given}, ce que cette donnée ne mesure pas. Donnez la valeur que nomme son libellé.",
)
OTHER_BASIS = Text(
    "“{unit}” is {given}, but this input is {wanted}. The unit alone does not allow a conversion: give the value "
    "{wanted}.",
    "« {unit} » est {given}, mais cette donnée est {wanted}. L’unité seule ne permet pas la conversion : donnez la "
    "valeur {wanted}.",
)
NO_BASIS = Text(
    "“{unit}” is {given}, which this input does not specify. If the value is the one that its label asks for, give "
    "it in {target}.",
    "« {unit} » est {given}, ce que cette donnée ne précise pas. Si la valeur est bien celle que demande son "
    "libellé, donnez-la en {target}.",
)
_BASES = {
    "mass": Text("by mass", "en masse"),
    "volume": Text("by volume", "en volume"),
    "dry": Text("on a dry basis", "sur base sèche"),
    "wet": Text("on a wet basis", "sur base humide"),
}
_SUBSTANCES = {
    "C": Text("carbon", "carbone"),
    "S": Text("sulphur", "soufre"),
    "CO2e": Text("CO₂ equivalent", "CO₂ équivalent"),
}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Measure(Struct, frozen=True):
    """What an input measures, beyond its unit. `Number` describes each part."""

    of: str = ""
    per: str = ""
    by: str = ""
    moisture: str = ""
    gas_temperature: Decimal | None = None
    conditions_stated: bool = False


class OtherKindError(TextError):
    """Litres where tonnes are wanted."""


class AmbiguousUnitError(TextError):
    """`meanings` has a label for each unit that may be meant, under a spelling that settles the doubt."""

    def __init__(self, message: Text, unit: str, meanings: list[Unit]) -> None:
        self.meanings = {str(meaning): unit_text(str(meaning)) for meaning in meanings}
        super().__init__(message.format(unit=unit, meanings=Text.join(self.meanings.values())))


@lru_cache(maxsize=512)
def unit_factor(unit: str, target: str, measure: Measure | None = None) -> Decimal:
    """What turns an amount in `unit` into one in `target`. An empty target is a fraction or a pure number."""
    if _squeezed(unit) in (_squeezed(target), _squeezed(unit_text(target).fr)):
        return Decimal(1)
    given, measure = read_unit(unit), measure or Measure()
    words = {"unit": unit, "target": unit_text(target or "fraction")}
    try:
        [wanted] = read_unit(target or "fraction").meanings()
    except ValueError:
        raise OtherKindError(OTHER_KIND.format(**words)) from None
    with localcontext(Context(prec=40)):
        fitting = {meaning: size for meaning in given.meanings() if (size := _size(meaning, wanted))}
        if not fitting:
            raise OtherKindError(OTHER_KIND.format(**words))
        if given not in fitting:
            raise AmbiguousUnitError(SEVERAL_MEANINGS, unit, list(fitting))
        by = measure.by or wanted.share_by
        # To a plain ratio, kg/kg or mol/mol says nothing more than its size.
        _check_basis(given.share_by if by else given.basis, by, words)
        _check_basis(given.moisture, measure.moisture or wanted.moisture, words)
        factor = fitting[given] * _for_substances(given, wanted, measure, unit)
        factor *= _for_conditions(given, wanted, measure, words)
    # Pint divides on its way, and its last digits are residue.
    return factor.normalize(Context(prec=30))


def _squeezed(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit).replace(" ", "")


def _size(given: Unit, wanted: Unit) -> Decimal | None:
    """None where the two are not of one kind."""
    scale = Decimal(10) ** (_power(given) - _power(wanted))
    if _expression(given) == _expression(wanted):
        return scale
    amount = _registry().Quantity(scale, _expression(given))
    is_compatible = amount.is_compatible_with(_expression(wanted))
    return Decimal(amount.to(_expression(wanted)).magnitude) if is_compatible else None


def _power(unit: Unit) -> int:
    return unit.terms[0].power - sum(term.power for term in unit.terms[1:])


def _expression(unit: Unit) -> str:
    return "/".join(f"({spellings.PINT_NAMES[term.symbol]})" for term in unit.terms)


def _check_basis(given: str, wanted: str, words: dict[str, Any]) -> None:
    if given and given != wanted:
        message = OTHER_BASIS if wanted else NO_BASIS
        raise TextError(message.format(given=_BASES[given], wanted=_BASES.get(wanted), **words))


def _for_substances(given: Unit, wanted: Unit, measure: Measure, unit: str) -> Decimal:
    per = measure.per or next((term.substance for term in wanted.terms[1:]), "")
    for term in given.terms[1:]:
        if term.substance not in ("", per):
            raise _other_substance(term, per, unit)
    first, of = given.terms[0], measure.of or wanted.terms[0].substance
    if first.substance in ("", of):
        return Decimal(1)
    # Another gas's CO2 equivalent rests on a warming potential that the unit does not give.
    pair = {first.substance, of}
    if first.symbol in spellings.MASSES and pair in ({"CO2", "CO2e"}, {"CO2", "C"}):
        return _CO2_IN[first.substance] / _CO2_IN[of]
    raise _other_substance(first, of, unit)


def _other_substance(term: Term, wanted: str, unit: str) -> TextError:
    given, own = _substance_name(term.substance), _substance_name(wanted)
    return TextError((OTHER_SUBSTANCE if wanted else NO_SUBSTANCE).format(unit=unit, given=given, wanted=own))


def _substance_name(key: str) -> Text | str:
    """HFC-134a is a name, where CH4 is a formula."""
    return _SUBSTANCES.get(key) or (key if "-" in key else key.translate(_LOWERED))


def _for_conditions(given: Unit, wanted: Unit, measure: Measure, words: dict[str, Any]) -> Decimal:
    conditions = {term.conditions for term in given.terms} - {""}
    if not given.temperature and (not conditions or (conditions == {"standard"} and measure.conditions_stated)):
        return Decimal(1)
    # Liquids are sold by their volume at 15 °C or 60 °F, and the regulation gives them no other temperature.
    is_liquid = measure.gas_temperature is None and any(term.symbol in ("L", "kL") for term in wanted.terms)
    if is_liquid and not conditions and given.temperature in ("15 °C", "60 °F"):
        return Decimal(1)
    volumes = [(at, term) for at, term in enumerate(given.terms) if term.symbol in spellings.GAS_VOLUMES]
    if measure.gas_temperature is None or len(volumes) != 1 or "actual" in conditions:
        raise TextError(NO_CONDITIONS.format(**words))
    [(position, volume)] = volumes
    if given.celsius is None:
        meanings = [given.at(temperature) for temperature in _USUAL_TEMPERATURES[volume.symbol]]
        raise AmbiguousUnitError(WHICH_CONDITIONS, words["unit"], meanings)
    expansion = (ZERO_CELSIUS + measure.gas_temperature) / (ZERO_CELSIUS + given.celsius)
    return 1 / expansion if position else expansion


@cache
def _registry() -> Any:
    # Loading Pint takes longer than most calculations, and most need no conversion.
    import pint

    registry: Any = pint.UnitRegistry(non_int_type=Decimal)
    for definition in spellings.PINT_DEFINITIONS:
        registry.define(definition)
    return registry
