"""What a notice says. It states facts on record, and is neither a penalty nor a decision of the Minister."""

from datetime import date
from decimal import Decimal

from django.conf import settings

from apps.common.text import Text
from apps.ministry.editions.governing import governing_edition
from apps.ministry.review.lists.late import LateEntry
from apps.ministry.review.lists.models import Channel, Subject
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.ui.dates import long_date

TITLES = {
    Subject.DECLARATION: Text(
        "Notice: greenhouse gas declaration for {year} not received",
        "Avis : déclaration de gaz à effet de serre {year} non reçue",
    ),
    Subject.VERIFICATION: Text(
        "Notice: verification report for {year} not received", "Avis : rapport de vérification {year} non reçu"
    ),
}
NOT_RECEIVED = {
    Subject.DECLARATION: Text(
        "The greenhouse gas declaration of the establishment “{name}” for {year} was due on {due_on}. As of {today}, "
        "it has not been received.",
        "La déclaration de gaz à effet de serre de l’établissement « {name} » pour {year} était attendue au plus tard "
        "le {due_on}. En date du {today}, elle n’a pas été reçue.",
    ),
    Subject.VERIFICATION: Text(
        "The verification report on the greenhouse gas declaration of the establishment “{name}” for {year} was due "
        "on {due_on}. As of {today}, it has not been received.",
        "Le rapport de vérification de la déclaration de gaz à effet de serre de l’établissement « {name} » pour "
        "{year} était attendu au plus tard le {due_on}. En date du {today}, il n’a pas été reçu.",
    ),
}
REQUIRED = Text(
    "It is required by the Regulation respecting mandatory reporting of certain emissions of contaminants into the "
    "atmosphere (chapter Q-2, r. 15). {why}",
    "Ce document est exigé par le Règlement sur la déclaration obligatoire de certaines émissions de contaminants "
    "dans l’atmosphère (chapitre Q-2, r. 15). {why}",
)
PROVISIONAL = Text(
    "This duty is presumed from totals taken from another source. If the establishment has closed, has changed hands "
    "or is not subject to it, please tell us.",
    "Cette obligation est présumée d’après des totaux tirés d’une autre source. Si l’établissement a fermé, a changé "
    "d’exploitant ou n’y est pas soumis, veuillez nous en informer.",
)
WHAT_TO_DO = {
    Subject.DECLARATION: Text(
        "Please submit it without delay, at {site}", "Veuillez la transmettre sans délai, à l’adresse {site}"
    ),
    Subject.VERIFICATION: Text(
        "Once the verifier has signed it, please transmit it without delay, at {site}",
        "Dès que le vérificateur l’aura signé, veuillez le transmettre sans délai, à l’adresse {site}",
    ),
}
TO_REGISTER = Text(
    "To do so, create an account there, register the operator, then choose “Take over an establishment”.",
    "Pour ce faire, créez-y un compte, inscrivez l’exploitant, puis choisissez « Reprendre un établissement ».",
)
TO_REGAIN_ACCESS = Text(
    "The operator no longer has an active account there. Contact us to be given access.",
    "L’exploitant n’y a plus de compte actif. Communiquez avec nous pour obtenir un accès.",
)
PENALTIES = "9"
PENALTY_ROWS = {Subject.DECLARATION: "not_sent", Subject.VERIFICATION: "verification_late"}
FAILURES = {
    Subject.DECLARATION: Text("a declaration is not sent", "une déclaration n’est pas transmise"),
    Subject.VERIFICATION: Text(
        "a verification report is not sent in time", "un rapport de vérification n’est pas transmis dans le délai"
    ),
}
MAY_BE_IMPOSED = Text(
    "Under sections 9 to 9.2 of the Regulation, an administrative penalty of ${person} for a natural person, or "
    "${others} in other cases, may be imposed when {failure}.",
    "Selon les articles 9 à 9.2 du Règlement, une sanction administrative de {person} $ pour une personne physique, "
    "ou de {others} $ dans les autres cas, peut être imposée lorsqu’{failure}.",
)
QUESTIONS = Text("For any question, write to {email}.", "Pour toute question, écrivez à {email}.")
NO_PENALTY = Text(
    "This notice is for your information. It imposes no penalty and is not a decision of the Minister. Only the "
    "official text of the Regulation has force of law.",
    "Le présent avis vous est transmis à titre d’information. Il n’impose aucune sanction et ne constitue pas une "
    "décision du ministre. Seul le texte officiel du Règlement a force de loi.",
)


def title_of(entry: LateEntry) -> Text:
    return TITLES[entry.subject].format(year=entry.standing.year)


def paragraphs_of(entry: LateEntry, today: date, *, states_penalties: bool, message: str = "") -> list[Text]:
    standing, subject = entry.standing, entry.subject
    days = {name: _day(day) for name, day in (("due_on", entry.due_on), ("today", today))}
    verification = standing.verification if subject == Subject.VERIFICATION else None
    paragraphs = [
        NOT_RECEIVED[subject].format(name=standing.establishment.name, year=standing.year, **days),
        REQUIRED.format(why=verification.why if verification else standing.owed.report.reason),
    ]
    if (standing.owed.verify if verification else standing.owed.report).provisional:
        paragraphs.append(PROVISIONAL)
    paragraphs.append(WHAT_TO_DO[subject].format(site=f"{settings.SITE_URL}/"))
    if entry.channel == Channel.LETTER:
        paragraphs.append(TO_REGAIN_ACCESS if standing.operator else TO_REGISTER)
    if states_penalties:
        paragraphs.append(penalty_for(subject, today))
    paragraphs += [Text.of(line.strip()) for line in message.splitlines() if line.strip()]
    if settings.SUPPORT_EMAIL:
        paragraphs.append(QUESTIONS.format(email=settings.SUPPORT_EMAIL))
    return [*paragraphs, NO_PENALTY]


def penalty_for(subject: Subject, today: date) -> Text:
    """Today's amounts, whatever the report year. An edition made from one that had none takes those that ship."""
    editions = [governing_edition(GREENHOUSE_GASES, today.year), *reversed(GREENHOUSE.editions.all())]
    row = PENALTY_ROWS[subject]
    person, others = (
        next(Decimal(found) for edition in editions if (found := edition.find(PENALTIES, row, column)) is not None)
        for column in ("person", "other")
    )
    return MAY_BE_IMPOSED.format(person=person, others=others, failure=FAILURES[subject])


def _day(day: date) -> Text:
    return Text(long_date(day, "en"), long_date(day, "fr"))
