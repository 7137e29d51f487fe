from datetime import datetime

from apps.declarations.greenhouse import GreenhouseGases
from apps.declarations.models import Declaration
from apps.declarations.regimes import register_regime
from apps.verification.services import transmitting


@register_regime
class VerifiedGreenhouseGases(GreenhouseGases):
    def follow_version_in_force(self, declaration: Declaration, now: datetime) -> None:
        transmitting.follow_version_in_force(declaration, now)
