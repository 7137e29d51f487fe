from apps.declarations.imported import names_a_landfill
from apps.facilities.models import Sector

# By the start of the code. A code that spans several sectors, such as industrial gases, is left to "other".
SECTORS = {
    "2111": Sector.OIL_AND_GAS,
    "2122": Sector.MINING,
    "22111": Sector.ELECTRICITY_GENERATION,
    "22112": Sector.ELECTRICITY_NETWORK,
    "221210": Sector.GAS_NETWORK,
    "3221": Sector.PULP_AND_PAPER,
    "324110": Sector.REFINING,
    "325110": Sector.PETROCHEMICALS,
    "3272": Sector.GLASS,
    "327310": Sector.CEMENT,
    "327410": Sector.LIME,
    "331110": Sector.IRON_AND_STEEL,
    "331313": Sector.ALUMINIUM,
    "412110": Sector.FUEL_DISTRIBUTION,
    "486210": Sector.GAS_NETWORK,
}


def sector_of(naics_code: str, name: str) -> str:
    """Landfills share their code with incinerators, so only a name tells one."""
    if names_a_landfill(name):
        return Sector.LANDFILL.value
    if not naics_code:
        return ""
    return next((sector for start, sector in SECTORS.items() if naics_code.startswith(start)), Sector.OTHER).value
