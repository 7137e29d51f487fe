from apps.declarations.greenhouse import GreenhouseGases
from apps.declarations.models import Declaration, Event
from apps.declarations.regimes import register_regime
from apps.verification.records import VerificationRecords
from apps.verification.services.following import follow_declaration


@register_regime
class VerifiedGreenhouseGases(GreenhouseGases):
    def opinion_on(self, declaration: Declaration) -> str:
        records = VerificationRecords([declaration.establishment_id])
        filing = records.filings_by_declaration.get(declaration.pk)
        return records.opinion(filing, filing.in_force) if filing else ""

    def follow(self, declaration: Declaration, event: Event) -> None:
        follow_declaration(declaration, event)
