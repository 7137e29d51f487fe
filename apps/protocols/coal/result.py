from datetime import date
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.coal.status import STATUSES, Status
from apps.protocols.engine.results import Item, Result, Term

CO2 = Text("CO₂ from fossil fuels", "CO₂ des combustibles fossiles")
NET = Text("Net electricity", "Électricité nette")
INTENSITY = Text("Emission intensity", "Intensité des émissions")
_ANSWERS = {True: Text("Yes", "Oui"), False: Text("No", "Non"), None: None}


class CoalResult(Result, kw_only=True):
    """A figure that incomplete inputs leave unknown is None. A unit to which no limit applies complies."""

    co2: Decimal
    stored_co2: Decimal
    route: str
    limit: Decimal
    net_gwh: Decimal | None = None
    intensity: Decimal | None = None
    end_of_life: date | None = None
    unit_status: Status | None = None
    capacity_factor: Decimal | None = None
    standby: bool | None = None
    must_report: bool | None = None
    limit_applies: bool | None = None
    complies: bool | None = None
    why_limit: Text | None = None
    period: Text | None = None
    emergency: bool = False
    reported: list[Item] = []
    factors: list[Term] = []

    def headline(self) -> list[Item]:
        return [
            Item(INTENSITY, self.intensity, "t/GWh", "3 (1)"),
            Item(CO2, self.co2, "t", "20"),
            Item(NET, self.net_gwh, "GWh", "19"),
        ]

    def standing(self) -> list[Item]:
        return [
            Item(Text("Period covered", "Période visée"), self.period, citation="3 (6)"),
            Item(
                Text("End of useful life", "Fin de la vie utile"),
                Text.of(self.end_of_life) if self.end_of_life else None,
                citation="2 (1)",
            ),
            Item(Text("Status", "Statut"), STATUSES[self.unit_status] if self.unit_status else None, citation="2 (1)"),
            Item(Text("Standby unit", "Groupe de réserve"), _ANSWERS[self.standby], citation="2 (1)"),
            Item(
                Text("Annual report required", "Rapport annuel obligatoire"), _ANSWERS[self.must_report], citation="15"
            ),
            Item(Text("The limit applies", "La limite s’applique"), _ANSWERS[self.limit_applies], citation="3 (1)"),
            *(
                [Item(Text("The limit is met", "La limite est respectée"), _ANSWERS[self.complies], citation="3 (1)")]
                if self.limit_applies
                else []
            ),
        ]

    def figures(self) -> list[Item]:
        return [*self.headline(), *self.standing()]
