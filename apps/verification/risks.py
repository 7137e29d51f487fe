"""The risk and the tests proposed for a source. The scale is the product's own, and the team has the last word."""

from dataclasses import dataclass
from decimal import Decimal

from apps.common.text import Text
from apps.declarations.content import Content, Entry
from apps.protocols.declaration import PastSource
from apps.protocols.engine.fields import GIVEN_BY_EMITTER
from apps.protocols.engine.registry import method_in
from apps.protocols.greenhouse.matching import match_sources
from apps.protocols.greenhouse.year_before import Comparison
from apps.verification.models import Risk

HIGH_FROM_POINTS = 3
MUCH_SUBSTITUTED = Decimal("0.1")
SUBSTITUTED = "value_substituted"
OF_COMBUSTION = "QC.1"

OWN_METHOD = Text(
    "No protocol of the regulation gives its figure", "Aucun protocole du règlement ne donne son résultat"
)
MONITORED = Text("Rests on a monitoring system", "Repose sur un système de mesure en continu")
OWN_DATA = Text(
    "Rests on the emitter’s own analyses or balances", "Repose sur les analyses ou les bilans de l’émetteur"
)
BREACHES = Text("Breaches: {count}", "Manquements : {count}")
WARNINGS = Text("Warnings: {count}", "Avertissements : {count}")
REPLACED = Text("Some data is substituted", "Des données sont remplacées")
NEW = Text("New since last year", "Nouvelle depuis l’an dernier")
CHANGED = Text("Change from last year: {percent}%", "Écart par rapport à l’an dernier : {percent} %")
OTHER_METHOD = Text("Its method changed since last year", "Sa méthode a changé depuis l’an dernier")

TRACE = Text(
    "Trace the quantities to invoices, meters or production records, and recalculate.",
    "Rapprocher les quantités des factures, des compteurs ou des registres de production, puis recalculer.",
)
TESTS = {
    OWN_METHOD: Text("Judge the method and its assumptions.", "Apprécier la méthode et ses hypothèses."),
    MONITORED: Text(
        "Examine the monitors’ calibration and availability.",
        "Examiner l’étalonnage et la disponibilité des appareils.",
    ),
    OWN_DATA: Text(
        "Check the analyses against the laboratory’s reports.", "Comparer les analyses aux rapports du laboratoire."
    ),
    REPLACED: Text("Check each substituted value.", "Contrôler chaque donnée remplacée."),
}


@dataclass(frozen=True)
class Proposal:
    risk: Risk
    reasons: list[Text]
    procedure: Text


def proposals(content: Content) -> dict[str, Proposal]:
    """By source id."""
    last_year = content.file.report_year - 1
    old = next((past.sources for past in content.file.history if past.report_year == last_year), [])
    matches = {
        content.result.sources[new].id: old[at] for new, at in match_sources(old, content.result.sources).items()
    }
    found = {}
    for entry in content.entries:
        points = _of_method(entry, content) | _of_findings(entry)
        points |= _of_change(entry, matches.get(entry.source.id)) if old else {}
        total = sum(points.values())
        risk = Risk.HIGH if total >= HIGH_FROM_POINTS else Risk.MEDIUM if total else Risk.LOW
        tests = [TRACE, *(TESTS[reason] for reason in points if reason in TESTS)]
        found[entry.source.id] = Proposal(risk, list(points), Text.join(tests, " "))
    return found


def _of_method(entry: Entry, content: Content) -> dict[Text, int]:
    method, result = method_in(content.edition, entry.source.method), entry.result
    if not result.protocol.startswith("QC."):
        return {OWN_METHOD: 2}
    if method and method.monitored:
        return {MONITORED: 1}
    has_own_factors = any(factor.origin == GIVEN_BY_EMITTER for factor in result.factors)
    return {OWN_DATA: 1} if has_own_factors or result.protocol != OF_COMBUSTION else {}


def _of_findings(entry: Entry) -> dict[Text, int]:
    findings, share = entry.result.findings, entry.result.substituted_share
    breaches, warnings = (
        sum(found.severity == severity and found.code != SUBSTITUTED for found in findings)
        for severity in ("breach", "warning")
    )
    is_substituted = bool(share) or any(found.code == SUBSTITUTED for found in findings)
    points = {
        BREACHES.format(count=breaches): HIGH_FROM_POINTS * bool(breaches),
        WARNINGS.format(count=warnings): int(bool(warnings)),
        REPLACED: is_substituted + (share >= MUCH_SUBSTITUTED),
    }
    return {reason: count for reason, count in points.items() if count}


def _of_change(entry: Entry, past: PastSource | None) -> dict[Text, int]:
    if past is None or past.co2e == 0 < entry.result.co2e:
        return {NEW: 1}
    points = {OTHER_METHOD: 1} if past.method != entry.source.method else {}
    if past.co2e and (change := Comparison(Text.of(past.name), past.co2e, entry.result.co2e)).is_notable:
        points[CHANGED.format(percent=change.percent)] = 1 + change.needs_explaining
    return points
