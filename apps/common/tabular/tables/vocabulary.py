"""What plants call things, in French and English. Each pattern is for folded text."""

import re

from apps.common.folding import fold
from apps.common.patterns import deferred


def _words(listed: str) -> re.Pattern[str]:
    return deferred(rf"\b(?:{'|'.join(listed.split(', '))})\b")


# Best first: beside a "Date" column, a "Month" column is only a convenience.
DATE_NAMES = (
    "date time", "datetime", "date and time", "date heure", "date et heure", "timestamp", "horodatage", "date",
    "day", "jour", "month", "mois", "period", "periode", "time", "heure",
)  # fmt: skip
OTHER_DATES = _words("echeance, due, paiement, paye, payment, paid, impression, printed, export\\w*, analyse, analysis")
YEAR = deferred(r"(?<![0-9])(?:19[89]|20[0-9])[0-9](?![0-9])")
YEAR_NAMES = _words("(?:fiscal |report |reporting )?year, annee(?: \\w+)?, exercice(?: \\w+)?, fy, af, periode?, date")
PRINTED = _words(
    "imprim\\w+, print\\w*, export\\w*, gener\\w+, prepar\\w+, revis\\w+, cree, created, extra[ci]t\\w*, version, "
    "mise? a jour, updated, compte, account, client, no, rue, boul\\w*, street, avenue, chemin, depuis, since, iso, "
    "install\\w+, modele?"
)
HOUR_ENDING = _words(
    "(?:hours?|hr|interval|period|time) ?end(?:ing|ed)?, end(?:ing)? ?(?:of )?(?:the )?(?:hour|interval|period|time), "
    "heures? de fin, finissant\\w*, se terminant, fin (?:de |d )(?:l |la )?(?:heure|intervalle|periode)"
)
ENDING = _words("he, end, ending, fin")
FIRST_DAY = _words("(?:period|bill|service)?start(?:date)?, debut, from, begin\\w*, du$")
LAST_DAY = _words("(?:period|bill|service)?end(?:date)?, ending, fin, to$, au$, through, thru")
CLOCK_NAMES = _words("time ?zone, tz, fuseau, zone")
PERIODS = {
    "h": _words("par heure, per hour, a l heure"),
    "d": _words("par jour, per day, daily, quotidien(?:ne)?s?, journalier(?:e)?s?"),
}

SUMS = "(?:sub|sous|s)?(?:totals?|totales?|totaux)|tot|sum|somme|cumul|cumulatif|ytd"
STATISTICS = "average|avg|mean|moyenne|moy|min|max|minimum|maximum"
_QUALIFIERS = (
    "grand|sub|sous|annual|annuel|annuelle|general|year|yearly|annee|all|de|du|l|la|for|the|of|[0-9]{4}|daily|day|"
    "monthly|month|jour|journee|mois|mensuel|mensuelle|quotidien|quotidienne|journalier|journaliere|plant|usine|site"
)
# "Total 2016" is a label. "Total Energy Ltd" only mentions a total, and may be a supplier.
TOTAL_LABEL = deferred(rf"(?:(?:{_QUALIFIERS}) )*(?:{SUMS}|{STATISTICS})(?: (?:{_QUALIFIERS}))*")
TOTAL = deferred(rf"\b(?:{SUMS})\b")
STATISTIC = deferred(rf"\b(?:{STATISTICS}|count|mediane?|std|ecart type)\b")
WHOLE = _words(
    "tous, tout, toutes?, ensemble, all, global\\w*, overall, combin\\w+, consolid\\w+, usine, plant, site, facility, "
    "etablissement, annuel(?:le)?, annual, annee, year, bilan, recap\\w*, sommaire, summary, trimestre, quarter, "
    "semestre, [tq][1-4]"
)
PAGE = deferred(r"page [0-9]+(?: (?:de |of |sur )?[0-9]+)?|suite|continued")

EQUIPMENT = _words(
    "compteurs?, meters?, chaudieres?, boilers?, fours?, kilns?, furnaces?, sechoirs?, dryers?, cheminees?, stacks?, "
    "unites?, units?, groupes?, turbines?, lignes?, lines?, equipements?, equipment, batiments?, buildings?, "
    "reservoirs?, tanks?, sources?, secteurs?, ateliers?, departements?, departments?, postes?, appareils?, comptes?, "
    "accounts?, point de \\w+, nord, sud, est, ouest, north, south, east, west"
)
PAPERWORK = _words(
    "factures?, invoices?, bills?, bons?, billets?, tickets?, no, numero, number, id, ref\\w*, lots?, fournisseurs?, "
    "suppliers?, vendors?, distributeurs?, transporteurs?, carriers?, camions?, trucks?, livraisons?, deliver\\w+, "
    "quarts?, shifts?, contrats?, contracts?, mines?"
)
SUPPLIERS = _words("fournisseurs?, suppliers?, vendors?, distributeurs?, transporteurs?, carriers?, marque, brand")
PAYMENT = _words("paiements?, payments?, paid, unpaid, payee?s?, reglement, cheques?")
REMARKS = _words("notes?, comment\\w*, remarques?, remarks?, observations?")
# A column under one of these names tells apart rows that may not all be the source's.
KINDS_OF_ROW = deferred(
    r"(?:nom de l |nom du )?(?:site|usine|etablissement|plant|facility|property|installation)(?: name| id)?|"
    r"scenario|version|base|basis"
)
FUEL_NAMES = deferred(
    r"(?:(?:type|nom|source) (?:de |du |d )?)?(?:combustible|carburant|fuel|energie|energy|produit|product|commodity|"
    r"utility|service)(?: type| name| source)?|meter type"
)
TAG_NAMES = deferred(
    r"(?:nom du |pi )?(?:tag|point|variable|parameter|parametre|etiquette|balise|signal|pollutant|polluant|"
    r"analyte|attribute|mesure|measurement)(?: ?name| id)?"
)
VALUE_NAMES = deferred(r"value|valeur|val|reading|lecture|result|resultat")
DESCRIPTIONS = _words("descript\\w+, desc, libelle")
# What "in" follows where it can only bring a unit.
BEFORE_A_UNIT = deferred(
    r"(?:.* )?(?:valeurs?|values?|figures|chiffres|donnees|data|volumes?|quantites?|quantit(?:y|ies)|amounts)"
    r"(?: (?:are|sont))?(?: (?:exprime\w*|expressed|given|donne\w*|shown))?"
)
UNIT_OF_MEASURE = _words("uom, udm, unites? de mesure, units? of measure\\w*, engunits, (?:usage|quantity) units?")
UNIT_NAMES = _words("units?, unites?, uom, udm, um, engunits")
NOT_REAL = _words(
    "budget\\w*, previsions?, prevue?s?, forecasts?, projections?, projected, planned, objectifs?, targets?, cibles?, "
    "annulee?s?, cancell?ed, void, voided, doublons?, duplicates?, remplacee?s?, superseded, reversed, vendue?s?, "
    "soldes?, balance, inventaires?, inventory, stocks?, "
    "ventes?, revente, sold, sales?, resale"
)
# Beside rows of another kind, these are no fuel that was burnt.
NOT_BURNT = deferred(
    r"prev|fcst|plan|provisions?|accruals?|accrued|courus?|limit|limite|(?:an|annee) (?:dernier|derniere|precedente?)|"
    r"(?:last|prior|previous) year|jaugeage|dip|(?:stock )?transfer(?:t|red)?|transferee?|refusee?|rejetee?|refused|"
    r"rejected|ordered|commandee?"
)
# A tank's or a store's log has each load twice: as it comes in, and as it goes out.
GOING_OUT = deferred(r"sorties?|issues?|issued|out|withdrawals?|retraits?|soutirages?")
# Where its figures also agree with another meter's, such a one may measure the same flow.
SECOND_MEASURE = _words(
    "back ?up, secours, releve, redund\\w+, redond\\w+, check, controle, verif\\w+, intern\\w+, factur\\w+, billed, "
    "billing, invoiced?, utility, analy[sz]\\w+"
)
ESTIMATED = deferred(r"(?:lecture |releve )?estim(?:ee?s?|ated?|ation)(?: read(?:ing)?)?")
NOT_ESTIMATED = deferred(
    r"(?:lecture |releve )?(?:reel(?:le)?s?|actual|mesuree?|measured|lue?)(?: read(?:ing)?)?|"
    r"a|r|act|no|non|n|false|faux|0"
)
YES = deferred(r"yes|y|oui|o|true|vrai|x|1")
NOT_KNOWN = _words(
    "manquante?s?, missing, a venir, (?:non|pas) (?:encore )?recue?, not (?:yet )?(?:received|available), inconnue?, "
    "unknown, (?:meter|compteur) (?:en )?(?:fail\\w*|fault\\w*|broken|panne|defect\\w+|brise), "
    "(?:bris|panne) d[eu] compteur"
)
STOPPAGE = _words("arrets?, arretee?, shut ?down, outage, stopped, idle, fermee?, fermeture, closed")
_REFERENCE = r"\b(?:ref\w*|base|standard|std|conditions?|corrig\w+|correct\w+|normal\w*)\b"
REFERENCE = deferred(_REFERENCE)
AT_CONDITIONS = deferred(rf"\b(?:a|at) [0-9]|{_REFERENCE}")
WEATHER = _words(
    "dj[cur]?, [hc]dd, degres? jours?, degree ?days?, exterieure?, outdoor, outside, ambia\\w+, ambient, meteo\\w*, "
    "weather, climat\\w*, base (?:18|65)"
)
UNCORRECTED = _words("non (?:corrige|compense)e?s?, un(?:corrected|compensated), not (?:corrected|compensated)")
CORRECTION = deferred(r"(?:(?:facteur|coef\w*) (?:de )?)?corr(?:ections?)?(?: factor)?")
CREDITS = _words("credits?, cr, avoirs?, remboursements?, refunds?, retours?, returns?")
QUALITY = _words(
    "qual\\w*, flags?, indicat\\w+, valid\\w*, status, statut, etat, state, modc, drapeau, questionable, "
    "is ?good, qf, disponib\\w+, availab\\w+"
)
BAD_QUALITY = _words(
    "bad, invalid\\w*, mauvais\\w*, questionable, uncertain, incertain\\w*, douteu\\w+, suspect\\w*, substitu\\w+, "
    "fault\\w*, defaut, fail\\w*, panne, calibration, etalonnage, cal, maintenance, maint, ooc, out of control, "
    "hors controle, missing, manquant\\w*, erreur, error"
)
# The header of a column that is set only where something is wrong.
FLAG_NAMES = _words(
    "alarm\\w*, faults?, defauts?, pannes?, cal, calibration, etalonnage, maintenance, ooc, substitu\\w+, estim\\w+, "
    "(?:percent|pct) ?good, ^good$, capture, ^q$, ^code$, ^(?:co2 |is )?manu[ae]l(?:le)?$, "
    "(?:saisie|entree|valeur) manuelle, manual(?:ly)? ?(?:ent\\w+|input|value|data|flag), overrid\\w+, edited"
)
# Whatever such a column holds, it does not judge the readings.
NO_FLAG_NAMES = _words(
    "operat(?:ors?|eurs?|rices?), initial(?:es|s), visa, quarts?, shifts?, equipes?, crews?, verifiee?, checked, "
    "approuvee?, approved, holidays?, feriee?s?, week ?end, couts?, costs?, load, charge, doors?, portes?"
)
ORIGIN = _words("sources?, origine?, provenance, entry, saisie, input, acquisition, (?:data|value) type, methode?")
MANUAL = deferred(r"man|manu[ae]l(?:le)?|manually entered|hand entered")
SAMPLE_COUNT = deferred(
    r"(?:co2 )?(?:(?:n|nb|nbre|no|num|number|nombre|valid|good) (?:of |de |d )?)*"
    r"(?:n?samples?|echantillons|points|readings|lectures|mesures|obs|count)(?: ?count| valides?)?"
)
FLAG_UNSET = deferred(r"(?:0|1|100)(?: 0+)?|false|faux|no|non|n|none|aucune?|off|ok|normale?|")
_INSTRUMENT = r"(?:analy[sz]\w+|cems|smce|sonde|probe)"
_READING = rf"(?:{_INSTRUMENT}|co2|values?|readings?|data|signal|sensor)"
NOT_MEASURING = _words(
    "^span(?:ning|check|gas|[0-9])?, zero (?:check|gas|cal), ^purg\\w+$, blow ?back, estim\\w+, manual entry, "
    f"saisie manuelle, figee?s?, ^(?:frozen|stuck)(?:$| at| {_READING}), "
    f"{_READING} (?:\\w+ )?(?:frozen|stuck), "
    f"{_INSTRUMENT} (?:\\w+ )?(?:down|off\\w*|hors service|out of service|arrete)"
)
# These stay on while the unit is stopped. "ON" is also Ontario.
STAYS_ON = _words(f"{_INSTRUMENT}, das, dahs, fans?, ventilateurs?, pumps?, pompes?, power, comms?, prov\\w*, ^state$")
IS_RUNNING = deferred(r"on|on ?line|running|run|operating|in service|(?:en )?marche|en service|en exploitation")
GOOD_QUALITY = deferred(
    r"good|bon(?:ne)?|ok|valid(?:e|ee|ated)?|measured|mesuree?|calculated|calculee?|normale?|v|g|true|100|192|on|running|marche|"
)
NO_READING = deferred(
    r"bad(?: input| data| total| value)?|i o timeout|comm fail|no (?:good )?data|scan off|calc failed|pt created|"
    r"configure|intf shut|not connect|(?:over|under) range|out of serv|arc off line|no result|no sample"
)
OPERATING_TIME = _words(
    "op(?:er\\w*)? (?:time|hours?|hrs?|min\\w*|fraction), run ?(?:time|hours?|hrs?|min\\w*), running \\w+, up ?time, "
    "on ?(?:line|stream)? (?:time|hours?), (?:hours?|minutes?|time) (?:on\\w*|run|operated|in \\w+|of operation), "
    "marche, fonctionnement, exploitation, operation, duree, duration"
)
# Beside a rate, these too may be the time for which it held.
TIME_OR_USE = deferred(r"(?:temps|time|hours?|hrs?|heures?|minutes?|mins?)(?: h| min)?$|fonct|on ?line|utili[sz]ation")
FEED = _words("alim\\w*, feed, charge, load, clinker, cru, combustible, fuel, charbon, coal, chaux, lime")
FLOW = _words("debit, flow")
MULTIPLIER = _words(
    "multiplicateur, \\w*multiplier, mult, facteur de (?:multiplication|correction|pression), "
    "(?:correction|pressure|meter) factor"
)
# Each is a multiplier only if it holds a power of ten.
FACTOR = deferred(
    r"(?:meter )?(?:constante?|scale|scaling|echelle|facteur|factor|coef\w*|k|x)(?: factor| du compteur)?"
)
BILLED = _words("facturee?s?, billed")
CORRECTED = _words("corrigee?s?, corrected, facturee?s?, billed")
# A header with one of these is not that of an input which lacks it.
MEASURANDS = _words("co2, co, o2, so2, nox, ch4, n2o, h2o, pci, lhv, ncv, lower, inferieur")
LOWER_HEAT = _words("pci, lhv, ncv, wobbe, (?:net|lower) (?:heat\\w*|calorific), calorifique (?:net|inferieur)")
HIGHER_HEAT = _words("pcs, hhv, gcv, gross, higher, superieur")
RESOLD = _words("reventes?, revendue?s?, resale, resold, sold to, vendue?s? a")
USES = _words("production, vapeur, steam, eau, water, air")
CARBON = deferred(r"(?:eq\w* )?carbone?(?: eq\w*)?|c eq\w*|eq\w* c")
EQUIVALENT = _words("eq, equiv\\w*")
GASES = _words("co2, so2, sox, nox, no2, o2, ch4, n2o, hg")
FORECAST = _words("budget\\w*, previsions?, previsionnel\\w*, forecasts?, projections?, projected")
LAST_YEAR = _words("(?:annee|an|exercice) (?:precedente?|derniere?|passee?), (?:last|previous|prior) year")
COMPARED = _words("reel\\w*, actuals?, vs, versus, compar\\w+, contre, against, ecarts?, suivi, et, and")
OWN_SHARE = _words("parts?, shares?, allocation, allocated, repartition, imputation, imputee?s?, attribu\\w+, prorata")
REVISED = deferred(
    r" (?:corrigee?|corrected|corr|revisee?|revised|rev|ajustee?|adjusted|validee?|validated|brute?|raw|copie|copy|"
    r"recalcul\w+|originale?|finale?)$"
)
REBILLED = _words(
    "refactur\\w+, re ?bill\\w*, reemise?, reissued, facture (?:corrigee|revisee), (?:corrected|revised) \\w+"
)
# The header of a column that says which rows count.
SELECTS = deferred(
    r"(?:a |to |is )?(?:actif|active|inclu\w+|exclu\w+|ignor\w+|annulee?|cancell?ed|void|voided|supprimee?|deleted|"
    r"doublon|duplicate|declarer|reportable|retenue?|valide?)"
)
# In the header of an amount, each says that the figures are not what each row burnt or emitted.
NO_AMOUNT = _words(
    "max\\w*, minimum, pointe, peak, glissante?s?, mobile, rolling, moving, 12 mois, 12 months?, stocks?, "
    "inventaires?, inventory, niveau, level, capacite, capacity, limites?, limits?, souscrite?s?, ecarts?, variances?, "
    "non corrigee?s?, uncorrected, psig, barg, kpag, weather, meteo, commandee?s?, ordered"
)
RATE = _words("rate, debit, taux, hourly, horaire")
AVERAGE = _words("moyen(?:ne)?s?, moy, averages?, avg, mean")
COMBINED = deferred(r"\b(?:cs ?[0-9]\w*|commune?s?|common|combin\w+|melanges?|mix|blend|et|and)\b")
# Figures that keep their level, or follow something else, while a unit is stopped.
NO_SIGN_OF_LOAD = _words(
    "co2e?, so2, sox, nox?, no2, co, o2, ch4, n2o, hg, pm, h2o, oxyg\\w+, temp\\w*, t, ambia\\w+, ambient, press\\w+, "
    "baro\\w*, humid\\w+, moisture, opacit\\w+, vent, wind, niveau, level, stocks?, capacit\\w+, limites?, limits?, "
    "seuil, threshold, facteurs?, factors?, span, code, id, numero, number, rang, row, ligne, line, semaine, week, "
    "data, donnees, samples?, count, jour, day, quart, shift, pcs, hhv, consigne, setpoint, diamet\\w+, n"
)
# Beside the name of a gas, these say that the column is not that row's reading of it.
NO_GAS_READING = _words(
    "limites?, limits?, seuil, threshold, ref\\w*, span, consigne, set ?point, sp, cibles?, targets?, rolling, mobile, "
    "glissante?, days?, jours?, daily, facteurs?, factors?, max\\w*, code"
)
ACTUAL = _words("reel, actual, effectif")
PART_OF_ANOTHER = deferred(r"(?:dont|of which|y compris|including|incl) |sous compteur|sub ?meter")
BLENDED_IN = _words("bio ?diesel, ethanol")
CONSUMPTION = _words("consommations?, consumption, factures?, bills?, livraisons?, deliveries, achats?, usage")
RUNNING = _words("index, cumul\\w*, accumul\\w+, totali[sz]\\w+, ytd, to date, a ce jour, running total, odomet\\w+")
METER_READING = _words("lectures?, releves?, readings?, register, registre, compteur, meter")
MONEY = _words(
    "couts?, costs?, prix, prices?, montants?, dollars?, cad, usd, tarifs?, taxes?, tps, tvq, frais, charges, soldes?"
)
# Beside an amount of fuel or gas, a column with one of these words measures something else.
OTHER_MEASURES = _words(
    "so2, sox, nox, no2, co, o2, ch4, n2o, hg, pm, particules?, h2o, eau, water, vapeur, steam, air, electri\\w+, "
    "elec, production, produite?s?, produced, stocks?, inventaires?, inventory, niveau, level, capacite, capacity, "
    "precedente?, previous, prior, last year, dernier\\w*, n 1, ecarts?, variances?, variation, difference, "
    "limites?, limits?, seuil, threshold, souscrite?s?, contract\\w*, demande?, pointe, peak, concentration, teneur, "
    "ppm, facteurs?, factors?, intensit\\w+, ratio, temperature, pression, pressure, alarme?, code, span, "
    "co2e, eq, ges, ghg, bio\\w*"
)
# Beside an input's name, these say nothing that changes its meaning.
PLAIN_WORDS = _words(
    "de, du, des, d, la, le, les, l, en, au, a, et, of, the, in, for, and, as, at, totale?, nette?, net, "
    "mensuel(?:le)?s?, monthly, mois, month, hourly, horaire, annuel(?:le)?, annual, facturee?s?, billed, livree?s?, "
    "delivered, consommee?s?, consumed, used?, utilisee?s?, brulee?s?, burnt, burned, fired, mesuree?s?, measured, "
    "metered, massique, mass, masse, fuel, combustible, stack, cheminee, pv, value, valeur, reel(?:le)?s?, actual, "
    "emis, emitted, emissions?, flue, usage, conso, qty, qte, volumes?, quantites?, quantity, consommation, "
    "consumption, gaz, gas, naturel, natural, gn, ng, rate, debit, flow, corrigee?s?, corrected, energie, energy, "
    "achetee?s?, purchased, invoiced, recue?s?, received, distribuee?s?, retiree?s?, rejets?"
)
# Short words that are no units, though nothing else is known of them.
SHORT_WORDS = _words(
    "co2, n2o, ch4, o2, h2o, co, pcs, pci, hhv, lhv, gcv, ncv, cao, mgo, toc, cot, cems?, smce, ges, ghg, no, id, "
    "tag, val, avg, moy, tot, sum, lab, labo, four, kiln, main, site, unit, line, bois, wood, coal, coke, oil, hfo, "
    "lfo, lpg, gpl, lng, gnl, gnr, rng, nord, sud, est, east, west, brut, raw, dry, wet, sec, lu, lue, lus, read, "
    "data, col, new, old, par, per, pour, sur, to, by, on, from, with, avec, dans, jour, day, an, year, time, op, "
    "run, hour, feed, lime, cru, dust, ash, sent, paid, bill, recu, recus, eau, air, conc, out, all, mean, calc, corr"
)
GAS_VOLUME = deferred(r"(?:m|pi|ft)3[dhj]?$|cf[dhm]?$|scm$")
# For text as it is written: "(k)", "en M" or "Gaz - k"; and "1e3".
LONE_SCALE = deferred(r"[(\[](?:[kK]|MM)[)\]]|\b(?:en|in) (?:[kKM]|MM)\s*$|(?<!\S)k\s*$|^\s*K\s*$")
EXPONENT = deferred(r"\b1[eE]\+?0?[2-9](?= ?[^\W\d])")
UNIT_STEMS = deferred(
    r"btu|therm(?:s|ies?)?$|[gm]j$|[ms]cm$|^ths$|^thous|^mil(?:le)?s?$|"
    r"cf[dhm]?$|[a-z][23]$|gal(?:s|lons?)?$|ton(?:ne)?s?$|lbs?$|wh$|joule|lit(?:re|er)|cub(?:e|ic)|"
    r"^[a-z]{1,3}p[hdm]$|^corde?s?$|^ster|^verge|^yards?$|^bouteille|^cylind|^sacs?$|^bags?$|^drums?$|^voyages?$|"
    r"^loads$|^camions$|^bushel|^quinta|^milli|^billion|^thousand|^hundred|^centaine|^dizaine|^kilo|^mega|^giga|"
    r"^d[e]?[ck]a|^hecto|^livres$|^calories?$|^onces?$|^ounces?$|^x[0-9]+$"
)

# "Mazout 6 mois" and "Mazout, 2 réservoirs" name no grade.
_NO_COUNT = r"(?! (?:mois|months|reservoirs|tanks|chaudieres|boilers|janv\w*|january)\b)"
_FUELS = {
    "gas": _words("gaz(?! de petrole)(?: naturel)?, (?<!petroleum )(?:natural )?gas, gn, ng, gnl, lng"),
    "biogas": _words("biogaz, biogas, gnr, rng, renouvelable, renewable, landfill, enfouissement"),
    "light_oil": _words(
        f"(?:mazout|huile) legere?, (?:mazout|huile|oil) (?:no? ?)?[12]{_NO_COUNT}, light (?:fuel )?oil, "
        "no ?[12] (?:fuel )?oil, lfo"
    ),
    "heavy_oil": _words(
        f"(?:mazout|huile) lourde?, (?:mazout|huile|oil) (?:no? ?)?6{_NO_COUNT}, heavy (?:fuel )?oil, "
        "no ?6 (?:fuel )?oil, bunker, hfo"
    ),
    "oil": _words("mazout\\w*, fuel oil, oil, huiles?, bunker, hfo, lfo"),
    "diesel": _words("diesel, gazole"),
    "gasoline": _words("essence, gasoline"),
    "propane": _words("propane, gpl, lpg, petroleum gas, gaz de petrole"),
    "butane": _words("butane"),
    "kerosene": _words("kerosene"),
    "coal": _words("charbon, coal, anthracite, lignite"),
    "coke": _words("coke"),
    "wood": _words("bois, wood, ecorces?, bark, ligneux, biomasse?, granules"),
    "electricity": _words("electri\\w+"),
    "steam": _words("vapeur, steam"),
    "water": _words("eau, water"),
    "supplies": _words("oxygene?, azote, nitrogen, argon, air comprime, compressed air, uree, urea"),
}
# What a plant buys or meters, and does not burn.
UTILITIES = frozenset({"electricity", "steam", "water", "supplies"})
GRADES = frozenset({"light_oil", "heavy_oil"})


def fuels_in(text: str) -> set[str]:
    """The families of fuels and utilities that it names."""
    words = fold(text)
    return {family for family, pattern in _FUELS.items() if pattern.search(words)}


def without_fuels(words: str, families: set[str]) -> str:
    for family, pattern in _FUELS.items():
        words = pattern.sub(" ", words) if family in families else words
    return words
