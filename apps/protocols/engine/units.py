"""Units as people write them, converted by Pint.

Only listed spellings reach Pint, which would otherwise read `kt` as knots and `ton` as a short ton.
"""

import re
import unicodedata
from decimal import Context, Decimal, localcontext
from functools import cache, lru_cache
from typing import Any

from apps.common.folding import fold
from apps.common.text import Text, TextError

# Where the case of a letter changes the amount.
_EXACT = {"Mg": "megagram", "mg": "milligram", "ML": "megaliter", "mL": "milliliter", "Mt": "megametric_ton"}
_SPELLINGS = {
    "gram": "g, gram, grams, gramme, grammes",
    "kilogram": "kg, kilogram, kilograms, kilogramme, kilogrammes",
    "metric_ton": "t, tm, tonne, tonnes, metric ton, metric tons, metric tonnes, tonne metrique, "
    "tonnes metriques, metric tonne",
    "kilometric_ton": "kt, kilotonne, kilotonnes, 1000 t, thousand tonnes, milliers de tonnes",
    "short_ton": "short ton, short tons, us ton, us tons, tonne courte, tonnes courtes",
    "pound": "lb, lbs, pound, pounds, livre, livres",
    "kilopound": "klb, 1000 lb",
    "liter": "l, litre, litres, liter, liters",
    "kiloliter": "kl, kilolitre, kilolitres, kiloliter, kiloliters, 1000 l, thousand litres, milliers de litres",
    "meter**3": "m3, m 3, cubic metre, cubic metres, cubic meter, cubic meters, metre cube, metres cubes",
    "decameter**3": "dam3, e3m3, 103m3, 103 m3, 10 3 m3, 10 3m 3, 10 3 m 3, 1000 m3, 1 000 m3, x1000 m3, x 1000 m3, "
    "000 m3, thousand m3, milliers de m3",
    "hectometer**3": "e6m3, 106m3, 106 m3, 10 6 m3, million m3, millions m3, millions de m3",
    "gallon": "us gal, us gallon, us gallons, gal us, gallons us",
    "imperial_gallon": "imp gal, gal imp, imperial gallon, imperial gallons, gallons imperiaux",
    "oil_barrel": "bbl, barrel, barrels, baril, barils",
    "meter": "m, metre, metres, meter, meters",
    "kilometer": "km",
    "meter**2": "m2",
    "kilojoule": "kj",
    "megajoule": "mj, megajoule, megajoules",
    "gigajoule": "gj, gigajoule, gigajoules",
    "terajoule": "tj",
    "Btu_it": "btu",
    "megaBtu_it": "mmbtu",
    "kilowatt_hour": "kwh",
    "megawatt_hour": "mwh",
    "gigawatt_hour": "gwh",
    "kilowatt": "kw",
    "megawatt": "mw",
    "second": "s",
    "minute": "min, minute, minutes",
    "hour": "h, hr, hrs, hour, hours, heure, heures",
    "day": "d, j, day, days, jour, jours",
    "mole": "mol",
    "kilomole": "kmol",
    "pascal": "pa",
    "kilopascal": "kpa",
    "megapascal": "mpa",
    "bar": "bar",
    "psi": "psi",
    "millivolt": "mv",
    "volt": "v",
    "kelvin": "k",
    "percent": "percent, pour cent, pourcent, pct",
    "ppm": "ppm, ppmv",
    "dimensionless": "fraction",
}
_BY_SPELLING = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split(", ")}
_SUBSTANCE = re.compile(r"(?<=\S)\s*(?:de |of )?(?:CO2|CH4|N2O|SO2|CF4|C2F6|SF6)\b|\s+(?:C|Al)\b", re.IGNORECASE)
_PER = re.compile(r"\s*/\s*|\s+(?:per|par)\s+", re.IGNORECASE)
_FRENCH_WORDS = {
    "d": "j",
    "day": "jour",
    "year": "an",
    "cell": "cuve",
    "month": "mois",
    "months": "mois",
    "CO₂e": "éq. CO₂",
}

UNKNOWN = Text("The unit “{unit}” is not known.", "L’unité « {unit} » est inconnue.")
OTHER_KIND = Text("“{unit}” cannot be converted to {target}.", "« {unit} » ne peut pas être converti en {target}.")
_WHICH_TON = Text(
    "“{unit}” may mean several units. Write t for metric tonnes, or short ton.",
    "« {unit} » peut désigner plusieurs unités. Écrivez t pour des tonnes métriques, ou tonne courte.",
)
_WHICH_GALLON = Text(
    "“{unit}” may mean two units. Write US gal or imp gal.",
    "« {unit} » peut désigner deux unités. Écrivez gal US ou gal imp.",
)
_WHICH_CONDITIONS = Text(
    "“{unit}” does not fix the temperature and pressure. Give m³ at the regulation’s reference conditions.",
    "« {unit} » ne fixe pas la température et la pression. Donnez des m³ aux conditions de référence du règlement.",
)
_UNSETTLED = {
    **dict.fromkeys(["ton", "tons", "mt"], _WHICH_TON),
    **dict.fromkeys(["gal", "gallon", "gallons"], _WHICH_GALLON),
    **dict.fromkeys(["nm3", "sm3", "rm3", "scf", "scfh", "mcf", "mmscf", "ft3", "pi3"], _WHICH_CONDITIONS),
}


def unit_text(unit: str) -> Text:
    return Text(unit, re.sub(r"\w+", lambda word: _FRENCH_WORDS.get(word[0], word[0]), unit))


@lru_cache(maxsize=512)
def unit_factor(unit: str, target: str) -> Decimal:
    """What turns an amount in `unit` into one in `target`. An empty target is a fraction or a pure number."""
    if _parts(unit) == _parts(target):
        return Decimal(1)
    given = _expression(unit)
    mismatch = TextError(OTHER_KIND.format(unit=unit, target=unit_text(target or "fraction")))
    try:
        wanted = _expression(target or "fraction")
    except TextError:
        raise mismatch from None
    if given == wanted:
        return Decimal(1)
    with localcontext(Context(prec=40)):
        amount = _registry().Quantity(Decimal(1), given)
        if not amount.is_compatible_with(wanted):
            raise mismatch
        factor = amount.to(wanted).magnitude
    # Pint divides on its way, and its last digits are residue.
    return Decimal(factor).normalize(Context(prec=30))


def is_unit(words: str) -> bool:
    """Whether `words` name a unit, even one that needs settling, such as `tons`."""
    spellings = [fold(part) if part not in ("%", *_EXACT) else "percent" for part in _parts(words)]
    return all(spelling in _BY_SPELLING or spelling in _UNSETTLED for spelling in spellings)


def _parts(unit: str) -> list[str]:
    return [
        re.sub(r"^%\s*(?:vol\.?|v|wt|mass|massique)$", "%", part.strip())
        for part in _PER.split(_SUBSTANCE.sub("", unicodedata.normalize("NFKC", unit)))
    ]


def _expression(unit: str) -> str:
    names: list[str] = []
    for part in _parts(unit):
        # Folding drops signs, and must not turn "-t" or "t²" into tonnes.
        spelling = fold(part) if re.fullmatch(r"\w[\w .^]*", part) else ""
        name = "percent" if part == "%" else _EXACT.get(part) or _BY_SPELLING.get(spelling)
        if name is None or len(names) > 3:
            raise TextError(_UNSETTLED.get(spelling, UNKNOWN).format(unit=unit[:40]))
        names.append(f"({name})")
    return "/".join(names)


@cache
def _registry() -> Any:
    # Loading Pint takes longer than most calculations, and most need no conversion.
    import pint

    return pint.UnitRegistry(non_int_type=Decimal)
