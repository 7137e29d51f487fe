"""The notice of section 5.2, sent on first falling below a threshold. It is signed with the year's declaration."""

from apps.protocols.contaminants.result import Contaminant, Notice
from apps.protocols.contaminants.schedules import SCHEDULE_A, ScheduleB
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import Choice, Inputs, Scope, Table, Text, Words, Workings, rows_of

RULE = "notice_below_threshold"
CITATION = "5.2"
TITLE = Text("Notice of falling below a threshold", "Avis de passage sous un seuil")
ATTESTATION = Text(
    "I also attest that the emissions of these contaminants are below their reporting thresholds for {year}, for the "
    "reasons given (section 5.2): {names}.",
    "J’atteste aussi que les émissions de ces contaminants sont sous leur seuil de déclaration pour {year}, pour les "
    "raisons données (article 5.2) : {names}.",
)
NEEDED = Text(
    "{name} reached its threshold in {year} and does not this year. Give the reason, or enter its emissions.",
    "{name} : le seuil était atteint en {year} et ne l’est pas cette année. Donnez-en la raison, ou saisissez ses "
    "émissions.",
)
STILL_REACHED = Text(
    "{name} reaches its threshold this year, so it cannot be in this notice.",
    "{name} : le seuil est atteint cette année; ce contaminant ne peut donc pas figurer dans cet avis.",
)


def _is_asked(scope: Scope) -> bool:
    return scope.edition.applies(RULE)


class Fall(Inputs):
    contaminant = Choice(Text("Contaminant", "Contaminant"), rows_of(SCHEDULE_A))
    reason = Words(Text("Why it fell below its threshold", "Raison du passage sous le seuil"), long=True)


class Notices(Inputs):
    notices = Table(
        TITLE,
        Fall,
        required=False,
        unique=("contaminant",),
        when=_is_asked,
        help=Text(
            "One row for each contaminant that reached its threshold last year and is below it this year. With "
            "nothing else to declare, sign the declaration with this notice alone.",
            "Une ligne par contaminant dont le seuil était atteint l’an dernier et ne l’est plus cette année. Si vous "
            "n’avez rien d’autre à déclarer, signez la déclaration avec ce seul avis.",
        ),
    )


class ContaminantsSections(ScheduleB, Notices):
    pass


def notices_of(
    workings: Workings, declaration: DeclarationFile, sections: Notices, contaminants: list[Contaminant]
) -> list[Notice]:
    if not _is_asked(sections.scope) or any(found.field == "notices" and found.blocks for found in workings.all()):
        return []
    listed, reached = workings.edition.rows(SCHEDULE_A), {found.code for found in contaminants if found.reached}
    for row in sections.notices:
        if row.contaminant in reached:
            message = STILL_REACHED.format(name=row.option("contaminant"))
            workings.error("invalid_input", message, CITATION, row.at("contaminant"))
    told = reached | {row.contaminant for row in sections.notices}
    for code in sorted(listed.keys() & set(declaration.reached_last_year) - told):
        message = NEEDED.format(name=listed[code].label, year=workings.year - 1)
        workings.error("notice_missing", message, CITATION, sections.at("notices"))
    return [Notice(row.contaminant, row.option("contaminant"), row.reason) for row in sections.notices]
