"""How the unclear passages of SOR/2012-167 are read."""

from apps.protocols.engine import Interpretation, Text


def _interpretation(passage: str, en: str, fr: str) -> Interpretation:
    return Interpretation(f"SOR-DORS/2012-167, {passage}", Text(en, fr))


BIOMASS = _interpretation(
    "2 (1)",
    "Biomass consists only of non-fossilized organic material, so peat, tires and municipal waste are fossil fuels.",
    "La biomasse est constituée uniquement de matières organiques non fossilisées; la tourbe, les pneus et les "
    "déchets municipaux sont donc des combustibles fossiles.",
)
CAPACITY_FACTOR = _interpretation(
    "2 (1)",
    "The capacity factor is that of the whole calendar year, which is six months in 2015, even where the report "
    "covers a shorter period.",
    "Le facteur de capacité est celui de toute l’année civile, qui compte six mois en 2015, même si le rapport vise "
    "une période plus courte.",
)
PARTIAL_YEAR = _interpretation(
    "3 (6)",
    "Where the limit applies for part of a year, the report covers that part. An emergency period is reported apart.",
    "Lorsque la limite s’applique pendant une partie de l’année, le rapport vise cette partie. Une période d’urgence "
    "fait l’objet d’un rapport distinct.",
)
COMMON_OWNER = _interpretation(
    "5 (1), 6 (2), 14 (1)",
    "Owners, provinces and capacities are those registered. A year’s capacity is the one registered for its last day.",
    "Les propriétaires, provinces et capacités sont ceux de l’enregistrement. La capacité d’une année est celle "
    "enregistrée pour son dernier jour.",
)
LAST_DAY = _interpretation(
    "7 (5), 8 (4)",
    "An exemption is valid until the day named, that day included, as in the French text. One that was extended can "
    "be extended again.",
    "L’exemption est valide jusqu’au jour indiqué inclusivement, comme dans le texte français. Une exemption "
    "prolongée peut l’être de nouveau.",
)
OLD_NEXT_YEAR = _interpretation(
    "9 (1), 14 (1)",
    "A unit that will be old on the next January 1 may apply as an old unit. The temporary exemption runs from the "
    "day on which it is granted.",
    "Un groupe qui sera en fin de vie utile le 1er janvier suivant peut présenter une demande à ce titre. "
    "L’exemption temporaire court à compter du jour où elle est accordée.",
)
NO_NEGATIVE_BIOMASS = _interpretation(
    "21 (2)",
    "Where the formulas give a negative volume or mass of CO₂ from biomass, it is taken as zero.",
    "Lorsque les formules donnent un volume ou une masse de CO₂ de la biomasse négatifs, ils sont ramenés à zéro.",
)
COMMON_STACK = _interpretation(
    "21 (4)",
    "The ratio of heat inputs applies to the CO₂ measured at the common stack. The biomass fraction is that of the "
    "stack, from the fuels of all its units.",
    "Le rapport des apports de chaleur s’applique au CO₂ mesuré à la cheminée commune. La fraction de biomasse est "
    "celle de la cheminée, d’après les combustibles de tous ses groupes.",
)
STORED = _interpretation(
    "22",
    "Only fossil CO₂ that was stored is subtracted. CO₂ that was only captured, re-used or transferred is not.",
    "Seul le CO₂ fossile séquestré est soustrait. Le CO₂ seulement capté, valorisé ou transféré ne l’est pas.",
)
MOLECULAR_MASS = _interpretation(
    "23 (1) (c)",
    "The carbon content is a weighted average, and the molecular mass only an average: it is the arithmetic mean of "
    "the periods.",
    "Le contenu en carbone est une moyenne pondérée, et la masse moléculaire, une simple moyenne : c’est la moyenne "
    "arithmétique des périodes.",
)
DAILY_RATE = _interpretation(
    "24 (2)",
    "The average daily rate is taken over all the days that the report covers. An emergency exemption makes a fuel "
    "eligible for the emergency period only.",
    "Le taux quotidien moyen est établi sur tous les jours visés par le rapport. Une exemption d’urgence ne rend un "
    "combustible admissible que pour la période d’urgence.",
)
WEEKS = _interpretation(
    "27 (2) (a)",
    "A sample of coal stands for seven days at most. The one or two days left at the end of a year may join the last "
    "week.",
    "Un échantillon de charbon vaut pour sept jours au plus. Le ou les deux jours qui restent à la fin de l’année "
    "peuvent s’ajouter à la dernière semaine.",
)
