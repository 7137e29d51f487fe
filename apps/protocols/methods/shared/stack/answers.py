"""What a filer says of doubtful readings. Each doubt is an error until one of these inputs answers it."""

from collections.abc import Iterable
from typing import Any

from apps.protocols.engine import Calculation, Choice, Inputs, Number, Place, Table, Text, Words
from apps.protocols.engine.results import Proposal

SECTION = Text("Answers about doubtful readings", "Réponses sur les mesures douteuses")
NO_OPERATION = Text("No operation", "Aucune exploitation")
STATUSES = {
    "measured": Text("Measured", "Mesurée"),
    "no_operation": NO_OPERATION,
    "replaced": Text("Replaced", "Remplacée"),
    "missing": Text("Missing", "Manquante"),
}
HOURLY_MEAN = Text("Complete each hour with its own mean", "Compléter chaque heure par sa propre moyenne")
_AS_GIVEN = Text("They are true: count them as they are", "Elles sont exactes : les compter telles quelles")
_AS_MISSING = Text("They are faulty: treat them as missing", "Elles sont erronées : les traiter comme manquantes")
_KEY = Text("In a declaration file, answer with {keys}.", "Dans un fichier de déclaration, répondez avec {keys}.")
_ANSWERED = Text("{doubt} The answer given: “{answer}”.", "{doubt} Réponse donnée : « {answer} ».")


class StatusWord(Inputs):
    word = Words(Text("Word or code", "Mot ou code"))
    meaning = Choice(Text("The reading is", "La mesure est"), STATUSES)


class FaultCode(Inputs):
    value = Number(Text("Value, as written in the readings", "Valeur, telle qu’écrite dans les mesures"), minimum=None)
    meaning = Choice(
        Text("It is", "Il s’agit"),
        {
            "fault": Text("A fault code: the reading is missing", "D’un code de panne : la mesure est manquante"),
            "reading": Text("A true reading", "D’une vraie mesure"),
        },
    )


class Answers(Inputs):
    bare_unit = Choice(
        Text("Readings whose column names no unit", "Mesures dont la colonne n’indique aucune unité"),
        {
            "t": Text("They are tonnes emitted during the reading", "Ce sont des tonnes émises pendant la mesure"),
            "kg": Text(
                "They are kilograms emitted during the reading", "Ce sont des kilogrammes émis pendant la mesure"
            ),
            "t/h": Text("They are a rate, in tonnes an hour", "C’est un débit, en tonnes par heure"),
            "kg/h": Text("They are a rate, in kilograms an hour", "C’est un débit, en kilogrammes par heure"),
        },
        section=SECTION,
    ).optional()
    negative_readings = Choice(
        Text("Readings below zero", "Mesures négatives"),
        {
            "zero": Text("They are drift: count them as zero", "C’est une dérive : les compter pour zéro"),
            "missing": _AS_MISSING,
            "as_given": Text("Keep them as they are", "Les garder telles quelles"),
        },
        section=SECTION,
    ).optional()
    zero_readings = Choice(
        Text("Zeros while the unit runs", "Zéros pendant l’exploitation"),
        {"missing": _AS_MISSING, "as_given": _AS_GIVEN},
        section=SECTION,
    ).optional()
    high_readings = Choice(
        Text("Readings far above the others", "Mesures très supérieures aux autres"),
        {"missing": _AS_MISSING, "as_given": _AS_GIVEN},
        section=SECTION,
    ).optional()
    incomplete_hours = Choice(
        Text("Hours that lack up to half of their readings", "Heures où il manque jusqu’à la moitié des mesures"),
        {"mean": HOURLY_MEAN},
        section=SECTION,
    ).optional()
    fault_codes = Table(
        Text("Values that may be fault codes", "Valeurs pouvant être des codes de panne"),
        FaultCode,
        required=False,
        unique=("value",),
        section=SECTION,
    )
    status_words = Table(
        Text("Meaning of the status words", "Sens des indicateurs d’état"),
        StatusWord,
        required=False,
        unique=("word",),
        section=SECTION,
    )


def ask(calc: Calculation, code: str, doubt: Text, place: Place, proposals: list[Proposal]) -> None:
    keys = dict.fromkeys(f'"{key}"' for each in proposals for key in filter(None, [each.table, *each.inputs]))
    calc.error(code, Text.join([doubt, _KEY.format(keys=", ".join(keys))], " "), place=place)
    calc.result.proposals += [each for each in proposals if each not in calc.result.proposals]


def choose(
    calc: Calculation, x: Answers, name: str, code: str, doubt: Text, place: Place, among: Iterable[str] = ()
) -> str | None:
    """The input `name`, which is asked for if it is not `among` the answers that fit.

    An answered doubt stays in view as a warning: the answer may have been given for another file.
    """
    field: Any = x.fields()[name]
    options = {key: field.options[key] for key in among or field.options}
    if (answer := x.scope[name]) in options:
        calc.warning("implausible_value", _ANSWERED.format(doubt=doubt, answer=options[answer]), place=place)
        return str(answer)
    proposals = [
        Proposal(code=code, answer=key, label=labelled(field.label, label), inputs={name: key})
        for key, label in options.items()
    ]
    ask(calc, code, doubt, place, proposals)
    return None


def labelled(subject: object, words: Text) -> Text:
    return Text("{subject}. {words}", "{subject}. {words}").format(subject=subject, words=words)
