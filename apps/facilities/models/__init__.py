from apps.facilities.choices import Region, Sector, Status
from apps.facilities.models.closures import Closure
from apps.facilities.models.establishments import Description, Establishment, Installation
from apps.facilities.models.operators import Operator
from apps.facilities.models.tenures import OperatorChange, Tenure

__all__ = [
    "Closure",
    "Description",
    "Establishment",
    "Installation",
    "Operator",
    "OperatorChange",
    "Region",
    "Sector",
    "Status",
    "Tenure",
]
