"""Sections 9 to 13: the exemption while a carbon capture and storage system is built."""

from dataclasses import dataclass
from datetime import date

from apps.protocols.coal import interpretations
from apps.protocols.coal.days import date_of, year_start
from apps.protocols.coal.filings.case import Case, Document, Kind, long_words, year_field
from apps.protocols.coal.filings.register import Effects, Grant, Register, earliest
from apps.protocols.coal.filings.schedules import SCHEDULE_3, design_study_field, feasibility_study_field
from apps.protocols.engine import Choice, Day, Flag, Inputs, Number, Scope, Table, Text
from apps.protocols.engine.edition import Edition

REQUIREMENTS = ("design_study", "equipment", "contracts", "permits", "capturing")
STILL_OPEN = Text(
    "The application is made by {day}, when the exemption ends.",
    "La demande est présentée au plus tard le {day}, date à laquelle l’exemption est levée.",
)
NEW_OR_OLD = Text(
    "The unit is a new unit or an old unit.", "Le groupe est un groupe nouveau ou un groupe en fin de vie utile."
)
ON_SCHEDULE = Text(
    "Each requirement whose date has passed was satisfied by that date.",
    "Chaque exigence dont l’échéance est passée a été remplie à temps.",
)
WORK_DESCRIBED = Text(
    "The work that satisfied a requirement is described.", "Les travaux qui ont rempli une exigence sont décrits."
)
NOT_ALREADY = Text(
    "The unit does not already have this exemption.", "Le groupe ne bénéficie pas déjà de cette exemption."
)
YEAR_OWED = Text(
    "The year is over, and is one for which a report is owed.",
    "L’année est terminée, et un rapport est exigé pour elle.",
)
IN_THAT_YEAR = Text(
    "A requirement is reported for the year in which it was satisfied, or a later one.",
    "Une exigence figure dans le rapport de l’année où elle a été remplie ou d’une année suivante.",
)
REVOCATION_GROUNDS = {
    "requirement": Text(
        "A requirement of section 10 is not satisfied: paragraph 13 (1) (a)",
        "Une exigence de l’article 10 n’est pas remplie : alinéa 13 (1) a)",
    ),
    "misleading": Text(
        "Information is false or misleading: paragraph 13 (1) (b)",
        "Des renseignements sont faux ou trompeurs : alinéa 13 (1) b)",
    ),
    "no_report": Text(
        "An implementation report is missing: paragraph 13 (2) (a)",
        "Un rapport de mise en œuvre manque : alinéa 13 (2) a)",
    ),
    "no_capture": Text(
        "The system will not operate in time: paragraph 13 (2) (b)",
        "Le système ne fonctionnera pas à temps : alinéa 13 (2) b)",
    ),
    "no_compliance": Text(
        "The limit will not be met in time: paragraph 13 (2) (c)",
        "La limite ne sera pas respectée à temps : alinéa 13 (2) c)",
    ),
}


def _requirements(scope: Scope) -> dict[str, Text]:
    return {key: scope.edition.rows("dates")[key].label for key in REQUIREMENTS}


class Satisfied(Inputs):
    requirement = Choice(Text("Requirement", "Exigence"), _requirements)
    satisfied_on = Day(Text("Satisfied on", "Remplie le"))


def _satisfied_field() -> Table[Satisfied]:
    return Table(
        Text("Requirements of section 10 that were satisfied", "Exigences de l’article 10 qui ont été remplies"),
        Satisfied,
        required=False,
        unique=("requirement",),
    )


class Application(Inputs):
    suitable = Flag(
        Text(
            "The unit is designed, or can be retrofitted, to integrate a capture and storage system",
            "Le groupe est conçu ou peut être adapté pour intégrer un système de captage et de séquestration",
        )
    )
    viable = Flag(
        Text(
            "To the best of our knowledge and belief, the unit will be economically viable with that system",
            "À notre connaissance, le groupe sera économiquement viable avec ce système",
        )
    )
    will_comply = Flag(
        Text(
            "We expect to satisfy section 10, and so to meet the limit by January 1, 2025",
            "Nous prévoyons remplir les exigences de l’article 10 et ainsi respecter la limite au plus tard le 1er "
            "janvier 2025",
        )
    )
    cost = Number(Text("Estimated cost of construction", "Coût estimatif de la construction"), unit="$", positive=True)
    margin = Number(Text("Its margin of error", "Sa marge d’erreur"), unit="%")
    financing = long_words("Source of financing", "Source de financement")
    work_done = long_words(
        "Work already done toward section 10", "Travaux déjà réalisés en vue de l’article 10"
    ).optional()
    satisfied = _satisfied_field()
    design_study = design_study_field()
    feasibility_study = feasibility_study_field()


class ImplementationReport(Inputs):
    year = year_field(Text("Year reported", "Année visée"))
    steps = long_words(
        "Steps taken to build and integrate the system’s elements",
        "Mesures prises pour construire et intégrer les éléments du système",
    )
    satisfied = _satisfied_field()
    design_study = design_study_field()
    manner = long_words(
        "How those steps were carried out and those requirements satisfied",
        "Manière dont ces mesures ont été prises et ces exigences remplies",
    )
    changes = long_words(
        "Changes to the design, the transportation or the storage sites",
        "Changements à la conception, au transport ou aux sites de séquestration",
    ).optional()
    remaining = long_words(
        "Steps that remain, with their schedule", "Mesures qui restent à prendre, avec leur échéancier"
    )


class Update(Inputs):
    event = long_words(
        "The event or circumstance, and the prejudice that it may cause",
        "L’événement ou la circonstance, et le préjudice qui peut en découler",
    )
    remedy = long_words("How the prejudice is to be overcome", "Manière dont le préjudice sera surmonté")
    update = long_words("Update to the information already provided", "Mise à jour des renseignements déjà fournis")


class Representations(Inputs):
    representations = long_words("Representations", "Observations")


@dataclass(frozen=True)
class Milestone:
    label: Text
    due_on: date
    done_on: date | None

    def is_missed(self, today: date) -> bool:
        return (self.done_on or today) > self.due_on


def requirements(edition: Edition, satisfied: list[Satisfied]) -> list[Milestone]:
    done = {row.requirement: row.satisfied_on for row in satisfied}
    return [Milestone(edition.rows("dates")[key].label, date_of(edition, key), done.get(key)) for key in REQUIREMENTS]


def milestones(edition: Edition, grant: Grant) -> list[Milestone]:
    """Section 10's requirements, then section 11's yearly reports."""
    reports = grant.following("implementation_report")
    received = {int(report.inputs.year): report.made_on for report in reversed(reports)}
    deadline = edition.deadlines["implementation_report"]
    yearly = [
        Milestone(Text.join([deadline.label, year], " "), deadline.for_report_year(year), received.get(year))
        for year in _years_owed(edition, grant)
    ]
    return requirements(edition, [row for filing in (grant, *reports) for row in filing.inputs.satisfied]) + yearly


def _last_day(edition: Edition, grant: Grant) -> date:
    return earliest(grant.last_day, date_of(edition, "temporary_exemption_end")) or date.max


def _years_owed(edition: Edition, grant: Grant) -> range:
    return range(grant.granted_on.year + 1, _last_day(edition, grant).year + 1)


def _check(case: Case, x: Application) -> None:
    case.due_on = date_of(case.edition, "temporary_exemption_end")
    case.readings.append(interpretations.OLD_NEXT_YEAR)
    case.require(case.today <= case.due_on, STILL_OPEN.format(day=case.due_on), "9 (4)")
    case.require(case.unit.life(case.edition).status_on(year_start(case.year + 1)) != "existing", NEW_OR_OLD, "9 (1)")
    case.require(not case.register.is_involved(case.unit, case.today, "temporary_exemption"), NOT_ALREADY, "9 (1)")
    for name, citation in (("suitable", "9 (1)"), ("viable", "9 (2) (a)"), ("will_comply", "9 (2) (a)")):
        case.require_flag(x, name, citation)
    if x.satisfied:
        case.require(x.work_done, WORK_DESCRIBED, "9 (2) (d)", x.at("work_done"))
    for row in x.satisfied:
        case.require_past(row, "satisfied_on")
    missed = any(milestone.is_missed(case.today) for milestone in requirements(case.edition, list(x.satisfied)))
    case.require(not missed, ON_SCHEDULE, "9 (3) (b), 10", x.at("satisfied"))


def _check_report(case: Case, x: ImplementationReport) -> None:
    year = int(x.year)
    case.due_on = case.edition.deadlines["implementation_report"].for_report_year(year)
    case.require(year < case.year and year in _years_owed(case.edition, case.parent), YEAR_OWED, "11 (1)", x.at("year"))
    case.require(
        all(row.satisfied_on.year <= year for row in x.satisfied), IN_THAT_YEAR, "11 (1) (b)", x.at("satisfied")
    )


def _effects(register: Register, grant: Grant) -> Effects:
    return grant.effect(grant.unit, "temporary_exemption", grant.granted_on, _last_day(register.edition, grant))


KINDS = (
    Kind(
        "temporary_exemption",
        Text("Application for a temporary exemption", "Demande d’exemption temporaire"),
        Text(
            "Lifts the limit until the end of 2024, while a carbon capture and storage system is built.",
            "Lève la limite jusqu’à la fin de 2024, pendant la construction d’un système de captage et de "
            "séquestration de carbone.",
        ),
        "9",
        Application,
        _check,
        (
            Document("economic_study", Text("Economic feasibility study", "Étude de faisabilité économique")),
            Document(
                "technical_study",
                Text(
                    "Technical feasibility study, with the information of Schedule 2",
                    "Étude de faisabilité technique, avec les renseignements de l’annexe 2",
                ),
            ),
            Document("plan", Text("Implementation plan", "Plan de mise en œuvre")),
            *SCHEDULE_3,
        ),
        "coal.capture_decision_days",
        effects=_effects,
    ),
    Kind(
        "implementation_report",
        Text("Implementation report", "Rapport de mise en œuvre"),
        Text(
            "For each year after the exemption is granted, by March 31 of the next.",
            "Pour chaque année qui suit l’octroi de l’exemption, au plus tard le 31 mars suivant.",
        ),
        "11",
        ImplementationReport,
        _check_report,
        (Document("support", Text("Supporting documents", "Documents à l’appui")), *SCHEDULE_3),
        follows="temporary_exemption",
    ),
    Kind(
        "update",
        Text("Notice of an event that may prejudice the project", "Avis d’un événement pouvant nuire au projet"),
        Text("To be sent without delay.", "À transmettre sans délai."),
        "12",
        Update,
        follows="temporary_exemption",
    ),
    Kind(
        "representations",
        Text("Representations on a proposed revocation", "Observations sur un projet de révocation"),
        Text("Your written answer to the Minister’s reasons.", "Votre réponse écrite aux motifs du ministre."),
        "13 (3)",
        Representations,
        follows="temporary_exemption",
    ),
)
