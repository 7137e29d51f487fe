from apps.declarations.greenhouse import GreenhouseGases
from apps.declarations.models import Declaration, Event, Version
from apps.declarations.regimes import register_regime
from apps.verification.of_draft import open_mandate, reports_on
from apps.verification.records import VerificationRecords
from apps.verification.services.following import follow_declaration


@register_regime
class VerifiedGreenhouseGases(GreenhouseGases):
    def opinion_on(self, declaration: Declaration) -> str:
        records = VerificationRecords([declaration.establishment_id])
        filing = records.filings_by_declaration.get(declaration.pk)
        return records.opinion(filing, filing.in_force) if filing else ""

    def version_with_verifier(self, declaration: Declaration) -> Version | None:
        held = open_mandate(declaration) or next(iter(reports_on(declaration)), None)
        return held.version if held else None

    def follow(self, declaration: Declaration, event: Event) -> None:
        follow_declaration(declaration, event)
