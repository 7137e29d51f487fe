"""An edition that waits for its second approver."""

from datetime import datetime

from django.utils import timezone

from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.editions.services.preparing import start_edition
from apps.ministry.review.editions.services.publishing import propose_edition
from apps.protocols.editions.files import extended
from apps.protocols.editions.warming_potentials import with_preset
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.demo.filing import account


def load(now: datetime) -> None:
    year, proposer = timezone.localdate(now).year, account("ministere2")
    base = governing_edition(GREENHOUSE_GASES, year)
    changes = {
        "first_year": year,
        "title": {"en": "Example: AR5 warming potentials", "fr": "Exemple : potentiels de réchauffement de l’AR5"},
        "reflects": {
            "en": f"{base.reflects.en}, and a fictional order made for the demonstration",
            "fr": f"{base.reflects.fr}, ainsi qu’un arrêté fictif créé pour la démonstration",
        },
        "deadlines": {"verification": {"month": 7, "day": 31, "citation": "Arrêté fictif, art. 2"}},
    }
    edition = with_preset(extended(base, changes), base, "AR5", "Arrêté fictif, art. 1")
    stored = start_edition(proposer, base, edition, now)
    propose_edition(proposer, stored, stored.sha256, now)
