"""Sections 7 and 8."""

from datetime import date

from apps.protocols.coal import interpretations
from apps.protocols.coal.days import ONE_DAY, days_after
from apps.protocols.coal.filings.case import PROOF, Case, Document, Kind, long_words
from apps.protocols.coal.filings.register import Effects, Grant, Register
from apps.protocols.engine import Choice, Day, Inputs, Text

LATE = Text(
    "The application was due by {day}. The Minister will see that it is late.",
    "La demande devait être présentée au plus tard le {day}. Le ministre verra qu’elle est en retard.",
)
APART = Text("No other emergency exemption covers that day.", "Aucune autre exemption d’urgence ne vise ce jour.")
BEFORE_THE_END = Text(
    "The application is made before {day}, when the exemption ends.",
    "La demande est présentée avant le {day}, date à laquelle l’exemption prend fin.",
)
AFTER_THE_START = Text(
    "It is not before the day on which the emergency arose.",
    "Il ne précède pas le jour où la situation d’urgence est survenue.",
)


class Emergency(Inputs):
    arose_on = Day(Text("Day on which the emergency arose", "Jour où la situation d’urgence est survenue"))
    circumstance = Choice(
        Text("Emergency circumstance", "Situation d’urgence"),
        {
            "event": Text("An extraordinary, unforeseen and irresistible event", "Un cas de force majeure"),
            "measure": Text(
                "A measure taken in the province, under paragraph 7 (2) (b)",
                "Une mesure prise dans la province, selon l’alinéa 7 (2) b)",
            ),
        },
    )
    disruption = long_words(
        "The disruption to the province’s electricity supply, or its significant risk",
        "L’interruption de l’approvisionnement en électricité de la province, ou son risque important",
    )
    benefit = long_words(
        "How operating the unit will end, lessen or mitigate it",
        "En quoi l’exploitation du groupe y mettra fin, en réduira le risque ou en atténuera les conséquences",
    )


class Extension(Inputs):
    continuing = long_words(
        "Why the disruption, and the need for the unit, will continue",
        "Pourquoi l’interruption et le besoin d’exploiter le groupe persisteront",
    )
    steps = long_words(
        "Other steps taken, and being taken, to end or mitigate it",
        "Autres mesures prises et en cours pour y mettre fin ou l’atténuer",
    )


class EmergencyEnd(Inputs):
    ended_on = Day(
        Text("Day on which the disruption or the measure ceased", "Jour où l’interruption ou la mesure a cessé")
    )


def last_day(register: Register, grant: Grant) -> date:
    def of(application: Grant, start: date) -> date:
        return min(days_after(start, register.edition, "coal.emergency_days"), application.last_day or date.max)

    granted = max(
        [of(grant, grant.inputs.arose_on), *(of(each, each.made_on) for each in grant.following("extension"))]
    )
    return min([granted, *(notice.inputs.ended_on for notice in grant.following("emergency_end"))])


def _check(case: Case, x: Emergency) -> None:
    case.require_past(x, "arose_on")
    case.readings.append(interpretations.LAST_DAY)
    covered = any(
        effect.kind == "emergency" and effect.covers(x.arose_on) for effect in case.register.effects_on(case.number)
    )
    case.require(not covered, APART, "8 (1)", x.at("arose_on"))
    case.due_on = days_after(x.arose_on, case.edition, "coal.emergency_application_days")
    if case.today > case.due_on:
        case.warning("late", LATE.format(day=case.due_on), "7 (3)")


def _check_extension(case: Case, x: Extension) -> None:
    end = last_day(case.register, case.parent)
    case.readings.append(interpretations.LAST_DAY)
    case.due_on = end - ONE_DAY
    case.require(case.today < end, BEFORE_THE_END.format(day=end), "8 (1)")


def _check_end(case: Case, x: EmergencyEnd) -> None:
    case.require_past(x, "ended_on")
    case.require(x.ended_on >= case.parent.inputs.arose_on, AFTER_THE_START, "7 (5) (c)", x.at("ended_on"))


def _effects(register: Register, grant: Grant) -> Effects:
    return grant.effect(grant.unit, "emergency", grant.inputs.arose_on, last_day(register, grant))


KINDS = (
    Kind(
        "emergency",
        Text("Application for an emergency exemption", "Demande d’exemption pour situation d’urgence"),
        Text(
            "Lifts the limit for up to 90 days. Apply within 15 days after the emergency arises.",
            "Lève la limite pendant au plus quatre-vingt-dix jours. La demande se fait dans les quinze jours suivant "
            "le début de la situation d’urgence.",
        ),
        "7",
        Emergency,
        _check,
        (Document("proof", PROOF),),
        "coal.decision_days",
        effects=_effects,
    ),
    Kind(
        "extension",
        Text("Application to extend an emergency exemption", "Demande de prolongation d’une exemption d’urgence"),
        Text(
            "For up to 90 days from the application, which comes before the exemption ends.",
            "Pour au plus quatre-vingt-dix jours à compter de la demande, présentée avant la fin de l’exemption.",
        ),
        "8",
        Extension,
        _check_extension,
        (Document("proof", PROOF),),
        "coal.extension_decision_days",
        follows="emergency",
    ),
    Kind(
        "emergency_end",
        Text("Notice that an emergency is over", "Avis de fin d’une situation d’urgence"),
        Text(
            "The exemption ends on the day on which the emergency does.",
            "L’exemption prend fin le même jour que la situation d’urgence.",
        ),
        "7 (5) (c)",
        EmergencyEnd,
        _check_end,
        follows="emergency",
    ),
)
