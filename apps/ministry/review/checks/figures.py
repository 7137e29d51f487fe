"""Checks on a version's own figures."""

from collections.abc import Iterator
from decimal import Decimal

from apps.common.text import Text
from apps.ministry.review.checks.flags import Flag, Kind, listed, percent
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import CHANGE_UNEXPLAINED
from apps.protocols.greenhouse.result import GreenhouseResult

NEAR = Decimal("0.05")
MOST_SUBSTITUTED = Decimal("0.1")

UNDER_REPORTING = Text(
    "The total, {figure} t CO₂e, is just under the reporting threshold of {threshold} t.",
    "Le total, {figure} t éq. CO₂, est juste sous le seuil de déclaration de {threshold} t.",
)
UNDER_VERIFICATION = Text(
    "The figure that counts toward verification, {figure} t CO₂e, is just under the threshold of {threshold} t.",
    "La quantité comptant pour la vérification, {figure} t éq. CO₂, est juste sous le seuil de {threshold} t.",
)
SUBSTITUTED = Text(
    "Share of data replaced or estimated: {names}.", "Part des données remplacées ou estimées : {names}."
)
SHARE = Text("{name} ({percent}%)", "{name} ({percent} %)")
JUSTIFIED = Text("{message} Justification: “{words}”", "{message} Justification : « {words} »")
UNJUSTIFIED = Text("{message} No justification was given.", "{message} Aucune justification n’a été donnée.")


def near_thresholds(result: GreenhouseResult, edition: Edition) -> Iterator[Flag]:
    for figure, name, words in (
        (result.total_co2e, "reporting_threshold", UNDER_REPORTING),
        (result.verification_co2e, "verification_threshold", UNDER_VERIFICATION),
    ):
        threshold = Decimal(edition.parameter(name))
        if threshold * (1 - NEAR) <= figure < threshold:
            yield Flag(Kind.NEAR_THRESHOLD, words.format(figure=Decimal(figure), threshold=threshold))


def substituted_data(result: GreenhouseResult) -> Iterator[Flag]:
    shares = [
        SHARE.format(name=source.name, percent=percent(source.substituted_share))
        for source in result.sources
        if source.substituted_share > MOST_SUBSTITUTED
    ]
    if shares:
        yield Flag(Kind.SUBSTITUTED, SUBSTITUTED.format(names=listed(shares)))


def breaches(result: GreenhouseResult) -> Iterator[Flag]:
    """Only a filing received outside the service can hold one that is not justified. A change has its own flag."""
    reasons = [
        (JUSTIFIED if finding.justification else UNJUSTIFIED).format(
            message=Text.join([finding.source, finding.message], " — ") if finding.source else finding.message,
            words=finding.justification,
        )
        for finding in result.findings
        if finding.severity == "breach" and finding.code != CHANGE_UNEXPLAINED
    ]
    for reason in dict.fromkeys(reasons):
        yield Flag(Kind.BREACH, reason)
