"""The demo's verification bodies, mandates and reports, made through the real services."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache

import weasyprint
from django.core.files.base import ContentFile

from apps.declarations.access import filers_of
from apps.declarations.models import Declaration, Version
from apps.declarations.services import drafts, sources
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.services.members import add_member
from apps.support.demo.dates import in_may_after, last_year, year_in_progress
from apps.support.demo.filing import account, make_establishment, submit
from apps.support.demo.organizations import organization_of_kind
from apps.support.ui.dates import day_in_quebec
from apps.verification.assessment import assess, errors_of
from apps.verification.draft_content import content_of_mandate
from apps.verification.earlier_errors import brought_forward
from apps.verification.eligibility import eligibility
from apps.verification.models import Body, Conclusion, Mandate, Report
from apps.verification.of_draft import open_mandate
from apps.verification.plan import plan_of
from apps.verification.services import bodies, mandates, papers, requests, team, working
from apps.verification.services.signing import sign_report
from apps.verification.services.transmitting import transmit_report
from apps.verification.team import roster_of

CONTACT = {"address": "3, rue Fictive, Ville-Fictive G0A 0A0", "phone": "418 555-0110", "email": "verif@example.test"}
SECOND_BODY = "Audits imaginaires inc."
# For each conclusion, the uncorrected error's share of the total, and the verifier's words.
OUTCOMES: dict[str, tuple[Decimal, str]] = {
    Conclusion.POSITIVE: (Decimal(0), "La déclaration est exacte et fiable dans tous ses aspects importants."),
    Conclusion.QUALIFIED: (Decimal("0.01"), "La déclaration est fiable, sous réserve de l’erreur non corrigée."),
    Conclusion.NEGATIVE: (Decimal("0.08"), "L’erreur non corrigée est trop importante pour se fier à la déclaration."),
}


def load(now: datetime) -> None:
    """One mandate awaits the body's answer, and another is in progress, on a correction that adds a furnace."""
    body, preparer = _first_body(now), account("preparateur")
    offered = _declaration("Distillerie fictive", {"Chaudière": 11000, "Séchoir": 4500}, year_in_progress(now), now)
    message = "Nous aimerions recevoir le rapport avant de transmettre la déclaration."
    mandates.offer_mandate(preparer, offered, body, now, of_draft=True, message=message)

    filed_at = min(in_may_after(last_year(now)), now)
    filed = _declaration(
        "Verrerie fictive", {"Four de recuit": 5200, "Chauffage des bâtiments": 640}, last_year(now), filed_at
    )
    submit(filed, filed_at)
    drafts.start_correction(preparer, filed, now)
    _add_gas(filed, "Four de fusion", 21000, now)
    notice = {"differences": "Le four de fusion est ajouté.", "circumstances": "Son compteur avait été oublié."}
    drafts.save_draft(preparer, filed, None, now, notice=notice)
    mandate = mandates.offer_mandate(preparer, filed, body, now, of_draft=True)
    _accept(mandate, now)
    _visit(mandate, now)
    _log_error(mandate, Decimal(1150), now)
    verifier, heaviest = account("verificateur"), plan_of(mandate).lines[0]
    words = "Pouvez-vous fournir la facture de gaz de décembre?"
    requests.send_request(verifier, mandate, words, now, source_id=heaviest.entry.source.id)
    papers.mark_tested(verifier, mandate, [heaviest.mark], now)
    notes = ContentFile("Document de démonstration, sans valeur.".encode(), "notes-de-visite.txt")
    papers.add_paper(verifier, mandate, now, title="Notes de visite fictives", file=notes)


def verify(version: Version, now: datetime, conclusion: str = Conclusion.POSITIVE) -> Report:
    """Give a submitted version a transmitted report. `now` is not before the version was frozen."""
    mandate, (share, statement) = _accepted_mandate(version, now), OUTCOMES[conclusion]
    verifier, today = mandate.verifier, day_in_quebec(now)
    assert verifier is not None
    if not mandate.visits.exists():
        _visit(mandate, now)
    _settle_errors(mandate, verifier, now)
    if share:
        _log_error(mandate, assess(errors_of(mandate), version).base * share, now)
    values = {
        "started_on": min(visit.visited_on for visit in mandate.visits.all()) - timedelta(days=10),
        "ended_on": today,
        "initial_findings": "La déclaration initiale sous-estimait les émissions.",
        "reasonable_assurance": True,
        "conclusion": conclusion,
        "statement": statement,
    }
    working.save_draft(verifier, mandate, values, iso_report=_pdf("Rapport ISO 14064-3 fictif"))
    papers.mark_tested(verifier, mandate, [line.mark for line in plan_of(mandate).left_to_test], now)
    shown = content_of_mandate(mandate, now).sha256
    if reviewer := roster_of(mandate).reviewer:
        team.review_report(reviewer.user, mandate, shown, now, approved=True)
    report = sign_report(verifier, mandate, shown, now, factors=["password"], language="fr")
    transmit_report(filers_of(version.declaration, Role.SIGNATORY)[0], report, now)
    return report


def _first_body(now: datetime) -> Body:
    organization = organization_of_kind(Organization.Kind.VERIFICATION_BODY)
    body, is_new = Body.objects.get_or_create(organization=organization, defaults=CONTACT)
    if is_new:
        add_member(None, organization, account("verificateur"), Role.ADMINISTRATOR, now=now)
        _accredit(body, account("verificateur"), now)
    return body


def _second_body(now: datetime) -> Body:
    """For the years that section 6.6 keeps the first from verifying."""
    if body := Body.objects.filter(organization__name=SECOND_BODY).first():
        return body
    founder = User.objects.create_user("audits@example.test", None, name="Vérificatrice imaginaire")
    body = bodies.register_body(founder, CONTACT | {"name": SECOND_BODY}, now, as_verifier=True)
    reviewer = User.objects.create_user("revue-audits@example.test", None, name="Réviseur imaginaire")
    add_member(None, body.organization, reviewer, Role.VERIFIER, now=now)
    _accredit(body, founder, now)
    return body


def _accredit(body: Body, administrator: User, now: datetime) -> None:
    values = {
        "accreditor": "Conseil fictif d’accréditation",
        "accreditor_contact": "4, rue Fictive, Ville-Fictive, 418 555-0120",
        "number": "FICTIF-14065",
        # Wide enough for every year that the demo declares, whichever is verified first.
        "accredited_on": date(2011, 1, 1),
        "expires_on": date(now.year + 30, 12, 31),
    }
    accreditation = bodies.submit_accreditation(administrator, body, values, _pdf("Certificat fictif"), now)
    bodies.decide_accreditation(account("ministere"), accreditation, now, approve=True)


def _accepted_mandate(version: Version, now: datetime) -> Mandate:
    declaration = version.declaration
    signatory = filers_of(declaration, Role.SIGNATORY)[0]
    if (mandate := open_mandate(declaration)) is None:
        body = _first_body(now)
        body = _second_body(now) if eligibility(body, version, now).refusals else body
        mandate = mandates.offer_mandate(signatory, declaration, body, now, of_draft=False)
    elif mandate.version != version:
        mandates.hand_over(signatory, mandate, now, of_draft=False)
    if mandate.version != version:
        raise ValueError(f"Only the version in force can be handed over, and {version} is not.")
    _accept(mandate, now)
    return mandate


def _accept(mandate: Mandate, now: datetime) -> None:
    if mandate.is_offered:
        verifier = account("audits" if mandate.body.name == SECOND_BODY else "verificateur")
        mandates.accept_mandate(verifier, mandate, verifier, now, independent=True)
    for member in roster_of(mandate).to_declare:
        team.declare_no_conflict(member.user, mandate, now)


def _visit(mandate: Mandate, now: datetime) -> None:
    assert mandate.verifier is not None
    working.record_visit(
        mandate.verifier,
        mandate,
        now,
        visited_on=day_in_quebec(now),
        visitor=mandate.verifier,
        place=mandate.declaration.establishment.name,
        notes="Compteurs, factures et registres.",
    )


def _log_error(mandate: Mandate, tonnes: Decimal, now: datetime) -> None:
    assert mandate.verifier is not None
    heaviest = plan_of(mandate).lines[0].entry.source
    words = "La consommation de décembre manque à la quantité déclarée."
    working.save_error(
        mandate.verifier, mandate, now, source_id=heaviest.id, description=words, tonnes=tonnes, shared=True
    )


def _settle_errors(mandate: Mandate, verifier: User, now: datetime) -> None:
    """Those of earlier years and of earlier versions are found corrected."""
    for earlier in brought_forward(mandate):
        working.follow_up(
            verifier, mandate, earlier.id, progress="Les factures sont maintenant rapprochées.", resolved=True
        )
    for error in mandate.misstatements.filter(corrected_in=None).exclude(found_in=mandate.version):
        kept = {name: getattr(error, name) for name in ("source_id", "source_name", "description", "tonnes", "shared")}
        correction = "La quantité a été corrigée."
        working.save_error(verifier, mandate, now, error_id=error.pk, corrected=True, correction=correction, **kept)


def _declaration(name: str, thousand_cubic_metres: dict[str, int], year: int, now: datetime) -> Declaration:
    preparer, establishment = account("preparateur"), make_establishment(name, region="04")
    declaration = drafts.start_declaration(preparer, establishment, GREENHOUSE_GASES, year, now)
    for source, amount in thousand_cubic_metres.items():
        _add_gas(declaration, source, amount, now)
    units = [{"name": "Produit fictif", "unit": "t", "quantity": str(4 * sum(thousand_cubic_metres.values()))}]
    drafts.save_draft(preparer, declaration, None, now, sections={"reference_units": units})
    return declaration


def _add_gas(declaration: Declaration, name: str, thousand_cubic_metres: int, now: datetime) -> None:
    inputs = {
        "fuel": "natural_gas",
        "use": "industrial",
        "quantity": str(thousand_cubic_metres * 1000),
        "flowmeter": "billing",
    }
    sources.add_source(
        account("preparateur"), declaration, now, name=name, method="qc1.default_heat_value", inputs=inputs
    )


def _pdf(title: str) -> ContentFile:
    return ContentFile(_page(title), f"{title}.pdf")


@cache
def _page(title: str) -> bytes:
    return bytes(weasyprint.HTML(string=f"<h1>{title}</h1><p>Document de démonstration, sans valeur.</p>").write_pdf())
