"""All that can happen to a mandate: who does it, from and to which state, and what each party is told."""

from dataclasses import dataclass

from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, is_filer, reviewers_of
from apps.declarations.models import Declaration
from apps.declarations.transitions import Act, Occasion
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import has_role
from apps.support.accounts.signing import may_sign
from apps.verification.models import Mandate
from apps.verification.services.common import lock, log, tell, tell_body, tell_emitter

State = Mandate.Status


@dataclass(frozen=True, kw_only=True)
class MandateAct(Act[Mandate]):
    leads_to: State | None = None
    # Whether reviewers read its line in the log, once the mandate has been accepted.
    public: bool = False
    tells_emitter: bool = True
    tells_body: bool = True
    to_emitter: Text | str = ""
    to_body: Text | str = ""
    # They are linked to the `report` among its facts.
    tells_reviewers: bool = False

    def lock(self, subject: Mandate) -> Declaration:
        declaration = subject.declaration
        lock(subject, *self.allowed_from)
        subject.declaration = declaration
        return declaration

    def move(self, subject: Mandate, occasion: Occasion) -> None:
        """The body reads the declaration for as long as its mandate is accepted."""
        subject.status = self.leads_to or subject.status
        subject.save()
        if self.leads_to:
            set_access = workflow.grant_access if subject.is_accepted else workflow.revoke_access
            set_access(subject.declaration, subject.body.organization, occasion.now)

    def announce(self, subject: Mandate, words: Text, occasion: Occasion) -> None:
        public, detail = self.public and subject.accepted_at is not None, occasion.detail
        log(subject, occasion.actor, self.action, words, occasion.now, public=public, detail=detail)
        if self.tells_emitter:
            tell_emitter(subject, words, advice=self.to_emitter, detail=detail, path=occasion.facts.get("path", ""))
        if self.tells_body:
            tell_body(subject, words, advice=occasion.facts.get("advice", self.to_body), detail=detail)
        if self.tells_reviewers:
            tell(reviewers_of(subject.declaration), words, subject, occasion.facts["report"].get_absolute_url())


def _edits(user: User, mandate: Mandate) -> bool:
    return is_filer(user, mandate.declaration, *EDITORS)


def _administers(user: User, mandate: Mandate) -> bool:
    return has_role(user, mandate.body.organization, Role.ADMINISTRATOR)


ANSWER = Text(
    "An administrator of the body can accept or decline it.",
    "Un administrateur de l’organisme peut l’accepter ou le refuser.",
)
OFFER = MandateAct(
    action="mandate.offered",
    words=Text("Verification mandate offered to {body}", "Mandat de vérification proposé à {body}"),
    may=_edits,
    allowed_from=[State.OFFERED],
    tells_emitter=False,
    to_body=ANSWER,
)
HAND_OVER = MandateAct(
    action="mandate.handed_over",
    words=Text("Version {number} handed over for verification", "Version {number} remise pour vérification"),
    may=_edits,
    allowed_from=[State.OFFERED, State.ACCEPTED],
    tells_emitter=False,
    to_body=Text(
        "Your visits, errors and text are kept. Mark the errors that this version corrects, then conclude again.",
        "Vos visites, vos erreurs et vos textes sont conservés. Indiquez les erreurs que cette version corrige, puis "
        "concluez de nouveau.",
    ),
)
ACCEPT = MandateAct(
    action="mandate.accepted",
    words=Text(
        "Mandate accepted by {body}, which declared its independence and designated {verifier}",
        "Mandat accepté par {body}, qui a déclaré son indépendance et désigné {verifier}",
    ),
    may=_administers,
    allowed_from=[State.OFFERED],
    leads_to=State.ACCEPTED,
    public=True,
)
DESIGNATE = MandateAct(
    action="mandate.designated",
    words=Text("{verifier} designated as verifier", "Désignation de {verifier} pour la vérification"),
    may=_administers,
    allowed_from=[State.ACCEPTED],
    public=True,
)
DECLINE = MandateAct(
    action="mandate.declined",
    words=Text("Mandate declined by {body}", "Mandat refusé par {body}"),
    may=_administers,
    allowed_from=[State.OFFERED],
    leads_to=State.DECLINED,
    public=True,
)
WITHDRAW = MandateAct(
    action="mandate.withdrawn",
    words=Text("Mandate of {body} withdrawn", "Mandat de {body} retiré"),
    may=lambda user, mandate: _administers(user, mandate) or _edits(user, mandate),
    allowed_from=Mandate.OPEN,
    leads_to=State.WITHDRAWN,
    public=True,
)
SUSPEND = MandateAct(
    action="mandate.suspended",
    words=Text(
        "Mandate of {body} suspended by a change of operator",
        "Mandat de {body} suspendu par un changement d’exploitant",
    ),
    may=None,
    allowed_from=[State.OFFERED, State.ACCEPTED],
    leads_to=State.SUSPENDED,
    public=True,
    to_emitter=Text(
        "The former operator gave this mandate. Confirm it, or withdraw it and choose another body.",
        "Ce mandat a été donné par l’ancien exploitant. Confirmez-le, ou retirez-le et choisissez un autre organisme.",
    ),
    to_body=Text(
        "Your working file is kept. If the new operator confirms the mandate, you will be asked to declare your "
        "independence from it.",
        "Votre dossier de travail est conservé. Si le nouvel exploitant confirme le mandat, vous devrez déclarer votre "
        "indépendance à son égard.",
    ),
)
CONFIRM = MandateAct(
    action="mandate.confirmed",
    words=Text("Mandate of {body} confirmed by {operator}", "Mandat de {body} confirmé par {operator}"),
    may=_edits,
    allowed_from=[State.SUSPENDED],
    leads_to=State.OFFERED,
    public=True,
    to_body=ANSWER,
)
OUTDATE = MandateAct(
    action="mandate.outdated",
    words=Text("Version {number} can no longer be filed", "La version {number} ne peut plus être transmise"),
    may=None,
    allowed_from=Mandate.OPEN,
    to_emitter=Text(
        "A report on it would not cover your declaration. Hand the draft over to the verifier again.",
        "Un rapport sur cette version ne couvrirait pas votre déclaration. Remettez de nouveau le brouillon au "
        "vérificateur.",
    ),
)
ASK = MandateAct(
    action="request.sent",
    words=Text("The verifier sent a request", "Le vérificateur a envoyé une demande"),
    may=lambda user, mandate: has_role(user, mandate.body.organization, Role.VERIFIER),
    allowed_from=[State.ACCEPTED],
    tells_body=False,
    to_emitter=Text("Sign in to read and answer it.", "Connectez-vous pour la lire et y répondre."),
)
REPLY = MandateAct(
    action="request.answered",
    words=Text("The emitter answered a request", "L’émetteur a répondu à une demande"),
    may=_edits,
    allowed_from=[State.ACCEPTED],
    tells_emitter=False,
    tells_body=False,
)
SIGN = MandateAct(
    action="report.signed",
    words=Text(
        "Verification report on version {number} signed", "Rapport de vérification de la version {number} signé"
    ),
    may=lambda user, mandate: user == mandate.verifier and may_sign(user),
    allowed_from=[State.ACCEPTED],
    to_emitter=Text(
        "The ministry does not have it yet. A signatory must transmit it, with the declaration or after it.",
        "Le ministère ne l’a pas encore. Un signataire doit le transmettre, avec la déclaration ou après elle.",
    ),
)
TRANSMIT = MandateAct(
    action="report.transmitted",
    words=Text(
        "Verification report on version {number} transmitted to the ministry",
        "Rapport de vérification de la version {number} transmis au ministère",
    ),
    may=lambda user, mandate: is_filer(user, mandate.declaration, Role.SIGNATORY),
    allowed_from=State.values,
    public=True,
    tells_reviewers=True,
)
