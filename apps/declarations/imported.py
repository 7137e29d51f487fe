"""What an imported total says of the duty to be verified. It does not tell which source gave a gas."""

import re
from decimal import Decimal
from functools import lru_cache

from apps.common.folding import fold
from apps.facilities.choices import Sector
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.gases import co2e_of
from apps.protocols.greenhouse.result import whole_tonnes

WASTE_MANAGEMENT = "562"
# A municipality may give its landfill the code of public administration.
_LANDFILL_NAME = re.compile(r"\b(enfouissement|landfill)\b")


def is_landfill(sector: str, naics_code: str, name: str) -> bool:
    return sector == Sector.LANDFILL or naics_code.startswith(WASTE_MANAGEMENT) or names_a_landfill(name)


@lru_cache(maxsize=4096)
def names_a_landfill(name: str) -> bool:
    return bool(_LANDFILL_NAME.search(fold(name)))


def without_landfill_methane(verification_co2e: int, gases: dict[str, str], edition: Edition) -> int:
    """Section 6.6 leaves landfills out. An incinerator shares their code, and its CO₂ still counts.

    This holds for every year, or a duty presumed before the exclusion would last into the years that have it.
    """
    return max(whole_tonnes(verification_co2e - co2e_of(edition, {"CH4": Decimal(gases.get("CH4", 0))})), 0)
