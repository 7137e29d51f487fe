"""The words of units, without case or accents. Only these reach Pint, which would read `kt` as knots."""


def _by_spelling(listed: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, spellings in listed.items() for spelling in spellings.split(", ")}


# Each symbol, with its name in Pint and its spellings.
_UNITS = {
    "mg": ("milligram", "milligram, milligrams, milligramme, milligrammes"),
    "g": ("gram", "g, gram, grams, gramme, grammes"),
    "kg": ("kilogram", "kg, kgs, kilo, kilos, kilogram, kilograms, kilogramme, kilogrammes"),
    "t": (
        "metric_ton",
        "t, tm, t m, tonne, tonnes, metric ton, metric tons, metric tonne, metric tonnes, tonne metrique, "
        "tonnes metriques",
    ),
    "kt": ("kilometric_ton", "kt, kilotonne, kilotonnes"),
    "Mt": ("megametric_ton", "megatonne, megatonnes"),
    "short ton": ("short_ton", "short ton, short tons, us ton, us tons, tonne courte, tonnes courtes"),
    "long ton": ("long_ton", "long ton, long tons, tonne longue, tonnes longues"),
    "lb": ("pound", "lb, lbs, lbm, pound, pounds, livre, livres"),
    "mL": ("milliliter", "millilitre, millilitres, milliliter, milliliters"),
    "L": ("liter", "l, ltr, ltrs, litre, litres, liter, liters"),
    "hL": ("hectoliter", "hl, hectolitre, hectolitres"),
    "kL": ("kiloliter", "kl, kilolitre, kilolitres, kiloliter, kiloliters"),
    "ML": ("megaliter", "megalitre, megalitres, megaliter, megaliters"),
    "m³": (
        "meter**3",
        "m3, m 3, cu m, cubic metre, cubic metres, cubic meter, cubic meters, metre cube, metres cubes, metres cube",
    ),
    "ft³": ("foot**3", "ft3, ft 3, pi3, pi 3, pi cu, cf, cu ft, cuft, cubic foot, cubic feet, pied cube, pieds cubes"),
    "US gal": ("gallon", "us gal, usgal, usg, us gallon, us gallons, gal us, gallon us, gallons us"),
    "imp gal": (
        "imperial_gallon",
        "imp gal, gal imp, uk gal, gal uk, gallons uk, imperial gallon, imperial gallons, gallon imperial, "
        "gallons imperiaux",
    ),
    "bbl": ("oil_barrel", "bbl, bbls, barrel, barrels, baril, barils"),
    "m": ("meter", "m, metre, metres, meter, meters"),
    "km": ("kilometer", "km"),
    "m²": ("meter**2", "m2"),
    "cm²": ("centimeter**2", "cm2"),
    "mm²": ("millimeter**2", "mm2"),
    "kJ": ("kilojoule", "kj, kilojoule, kilojoules"),
    "MJ": ("megajoule", "mj, megajoule, megajoules"),
    "GJ": ("gigajoule", "gj, gigajoule, gigajoules"),
    "TJ": ("terajoule", "tj, terajoule, terajoules"),
    "Btu": ("Btu_it", "btu, btus"),
    "kBtu": ("kiloBtu_it", "kbtu, kbtus"),
    "MMBtu": ("megaBtu_it", "mmbtu, mmbtus, mm btu"),
    "therm": ("therm_it", "therm, therms, thm, thms"),
    "Dth": ("decatherm_it", "dth, dths, dekatherm, dekatherms, decatherm, decatherms"),
    "kcal": ("kilocal_it", "kcal, kilocalorie, kilocalories"),
    "Mcal": ("megacal_it", "mcal"),
    "Gcal": ("gigacal_it", "gcal"),
    "kWh": ("kilowatt_hour", "kwh, kw h, kilowatt hour, kilowatt hours, kilowattheure, kilowattheures"),
    "MWh": ("megawatt_hour", "mwh, mw h, megawatt hour, megawatt hours, megawattheure, megawattheures"),
    "GWh": ("gigawatt_hour", "gwh"),
    "TWh": ("terawatt_hour", "twh"),
    "kW": ("kilowatt", "kw"),
    "MW": ("megawatt", "mw"),
    "s": ("second", "s, sec, second, seconds, seconde, secondes"),
    "min": ("minute", "min, mins, minute, minutes"),
    "h": ("hour", "h, hr, hrs, hour, hours, heure, heures"),
    "d": ("day", "d, j, day, days, jour, jours"),
    "mol": ("mole", "mol"),
    "kmol": ("kilomole", "kmol"),
    "Pa": ("pascal", "pa"),
    "kPa": ("kilopascal", "kpa"),
    "MPa": ("megapascal", "mpa"),
    "bar": ("bar", "bar"),
    "psi": ("psi", "psi"),
    "mV": ("millivolt", "mv"),
    "V": ("volt", "v"),
    "K": ("kelvin", "k"),
    "%": ("percent", "%, percent, per cent, pour cent, pourcent, pct"),
    "ppm": ("ppm", "ppm"),
    "fraction": ("dimensionless", "fraction"),
}
# These have no fixed length, and are units only after "per".
PERIODS = _by_spelling(
    {
        "week": "week, wk, semaine, sem",
        "month": "month, mo, mth, mois",
        "quarter": "quarter, qtr, trimestre",
        "year": "year, yr, y, a, an, annee, annum",
        "period": "period, periode, bill, facture",
    }
)
PINT_NAMES = {symbol: name for symbol, (name, _) in _UNITS.items()} | {p: f"calendar_{p}" for p in PERIODS.values()}
PINT_DEFINITIONS = ("therm_it = 100000 * Btu_it", *(f"calendar_{p} = [calendar_{p}]" for p in {*PERIODS.values()}))
SYMBOLS = _by_spelling({symbol: spellings for symbol, (_, spellings) in _UNITS.items()})
# Where the case of a letter changes the amount.
EXACT = {"Mg": "t", "mg": "mg", "ML": "ML", "mL": "mL", "Mt": "Mt"}

TIMES = ("s", "min", "h", "d", *PERIODS.values())
MASSES = ("mg", "g", "kg", "t", "kt", "Mt", "short ton", "long ton", "lb")
GAS_VOLUMES = ("m³", "ft³")
VOLUMES = (*GAS_VOLUMES, "mL", "L", "hL", "kL", "ML", "US gal", "imp gal", "bbl", "mol", "kmol")
SHARES = ("%", "ppm", "fraction")

# Short forms, and what they stand for.
ABBREVIATIONS = _by_spelling(
    {
        "1000 lb": "klb, klbs",
        "1000 bbl": "kbbl",
        "1000 m3": "dam3, 103m3, 103 m3, 10 3 m3, 10 3m 3, 10 3 m 3",
        "1000000 m3": "hm3, mmm3, 106m3, 106 m3, 10 6 m3",
        "standard m3": "nm3, sm3, rm3, scm, ncm, m3n",
        "1000 standard m3": "knm3, ksm3, krm3",
        "dry standard m3": "dscm, dsm3, drm3",
        "actual m3": "am3",
        "standard ft3": "scf",
        "dry standard ft3": "dscf",
        "wet standard ft3": "wscf",
        "actual ft3": "acf",
        # Gas is billed in these, at conditions that the supplier chooses.
        "10^2 standard ft3": "ccf, hcf, hscf",
        "1000 standard ft3": "mcf, kcf, mscf, kscf, mpc",
        "1000000 standard ft3": "mmcf, mmscf",
        "1000 gal": "kgal",
        "dry t": "tma, tms, odmt, bdmt, dmt",
        "dry ton": "bdt, odt",
        "wet t": "tmv, tmh, wmt",
        "ppm vol": "ppmv",
        "ppm vol dry": "ppmvd",
        "ppm vol wet": "ppmvw",
        "ppm mass": "ppmw",
    }
)
RATES = {"pph": "lb/h", "kpph": "klb/h", "gpm": "gal/min", "gph": "gal/h", "lpm": "l/min", "bpd": "bbl/d"}

# Words with several meanings, the likeliest first.
AMBIGUOUS = {
    **dict.fromkeys(["ton", "tons"], ("t", "short ton", "long ton")),
    "mt": ("t", "Mt"),
    **dict.fromkeys(["gal", "gals", "gallon", "gallons"], ("US gal", "imp gal")),
    "mgal": ("1000 US gal", "1000000 US gal", "1000 imp gal", "1000000 imp gal"),
    **dict.fromkeys(["mm3", "mcm"], ("1000 m3", "1000000 m3")),
    **dict.fromkeys(["mnm3", "msm3"], ("1000 standard m3", "1000000 standard m3")),
    "km3": ("1000 m3", "1000000000 m3"),
    "mbtu": ("kBtu", "MMBtu"),
    **dict.fromkeys(["mlb", "mlbs"], ("1000 lb", "1000000 lb")),
    "mbbl": ("1000 bbl", "1000000 bbl"),
    "ml": ("mL", "kL", "ML"),
    "mg": ("mg", "t"),
    # French often says "thermie" for the therm, which is 25 times as much.
    **dict.fromkeys(["th", "thermie", "thermies"], ("therm", "Mcal")),
}

POWERS_OF_TEN = {
    **dict.fromkeys(["hundred", "hundreds", "centaine", "centaines"], 2),
    **dict.fromkeys(["thousand", "thousands", "mille", "millier", "milliers"], 3),
    **dict.fromkeys(["million", "millions"], 6),
}

SUBSTANCES = _by_spelling(
    {
        "CO2e": "co2e, co2eq, co2 e, co2 eq, co2 equiv, co2 equivalent, co2 equivalents, eq co2, eqco2, equiv co2, "
        "equivalent co2, equivalents co2, eq de co2, equivalent de co2",
        "CO2": "co2, carbon dioxide, dioxyde de carbone",
        "C": "c, carbon, carbone",
        "CH4": "ch4, methane",
        "S": "sulphur, sulfur, soufre",
        "N": "n, nitrogen, azote",
        "Al": "al, aluminium, aluminum",
        **{name: name.lower() for name in ("N2O", "SO2", "CF4", "C2F6", "SF6", "CO", "O2", "H2O", "CaO", "MgO")},
    }
)
BASES = _by_spelling(
    {
        "mass": "mass, wt, weight, masse, massique, poids, ww, by mass, by weight, en masse, en poids",
        "volume": "vol, v, volume, volumique, vv, mol, mole, molar, molaire, by volume, en volume",
    }
)
MOISTURES = _by_spelling(
    {
        "dry": "dry, dry basis, bone dry, oven dry, db, sec, secs, seche, seches, base seche, sur base seche, "
        "anhydre, anhydres, dry solids",
        "wet": "wet, wet basis, wb, humide, humides, base humide, sur base humide, as received, green, verte, vertes",
    }
)
CONDITIONS = _by_spelling(
    {"standard": "standard, std, normal, normaux, normalise, normalises, stp, ntp", "actual": "actual, reel, reels"}
)
