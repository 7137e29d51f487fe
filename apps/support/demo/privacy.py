"""The place of the operating body's privacy notice, filled with an example."""

from datetime import datetime

from apps.support.demo.filing import account
from apps.support.privacy.services.publishing import publish_notice


def load(now: datetime) -> None:
    publish_notice(
        account("ministere"),
        now,
        summary_fr="Avis fictif : ne saisissez aucun renseignement personnel réel dans cette démonstration.",
        text_fr="L’organisme qui exploite le service écrit ici ce qu’il recueille, pourquoi, et à qui s’adresser.",
        summary_en="Fictional notice: enter no real personal information in this demonstration.",
        text_en="The body that runs the service writes here what it collects, why, and whom to ask.",
    )
