"""What a system's status or quality flags say of each reading. A flag that settles nothing is a question."""

import re
from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal

from apps.common.folding import fold
from apps.protocols.engine import Calculation, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.answers import STATUSES, Answers, ask
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, Readings

_RUNNING = "on, online, on line, running, run, operating, in service, en marche, marche, en service, en exploitation"
_WORDS = {
    "measured": f"{_RUNNING}, measured, mesure, mesuree, calculated, calcule, calculee, ok, valid, valide, validee, "
    "good, good non specific, bon, bonne, normal, normale, correct, correcte, conforme, actual, reel, reelle, "
    "startup, start up, demarrage",
    "no_operation": "no operation, aucune exploitation, off, offline, off line, down, idle, shutdown, shut down, "
    "stopped, not operating, unit off, unit down, process down, arret, a l arret, en arret, arrete, arretee, "
    "hors service",
    "replaced": "replaced, substitute, substituted, measured and substitute, estimated, backfilled, interpolated, "
    "substitue, substituee, remplace, remplacee, estime, estimee, interpole, interpolee",
    "missing": "missing, no data, invalid, not valid, fault, failed, failure, error, out of control, ooc, calibration, "
    "cal, comm fail, i o timeout, manquant, manquante, invalide, non valide, mauvais, mauvaise, panne, en panne, "
    "defaut, erreur, etalonnage, hors controle",
}
_STATUS_OF = {word: status for status, words in _WORDS.items() for word in words.split(", ")}
# Only under a header such as "Valid": elsewhere, a flag that is set may as well mark a fault.
_VALIDITY = {
    **dict.fromkeys(["1", "true", "yes", "vrai", "oui"], "measured"),
    **dict.fromkeys(["0", "false", "no", "faux", "non"], "missing"),
}
# OPC's quality byte. A system that writes 0 for "good" never writes 192, so 0 is bad only beside it.
_OPC_GOOD, _OPC_BAD = range(192, 196), range(32)
# Where a reading's two flags differ, the later of these prevails.
_PRECEDENCE = ("replaced", IN_DOUBT, "missing", "no_operation")
_MOST_WORDS_ASKED = 4

UNKNOWN = Text(
    "Readings flagged “{word}”: {count}. Say what this flag means; until then they are not counted.",
    "Mesures portant l’indicateur « {word} » : {count}. Précisez-en le sens; d’ici là, elles ne sont pas comptées.",
)
_MEANS = {
    "measured": Text("“{word}” marks a valid reading", "« {word} » désigne une mesure valide"),
    "no_operation": Text("“{word}” marks no operation", "« {word} » désigne un arrêt"),
    "replaced": Text("“{word}” marks a replacement value", "« {word} » désigne une donnée de remplacement"),
    "missing": Text("“{word}” marks a missing reading", "« {word} » désigne une mesure manquante"),
}


def read_statuses(calc: Calculation, x: Answers, readings: Readings) -> None:
    """An operating time of zero prevails over any flag."""
    rows = readings.rows
    idle = {at for at, hours in enumerate(rows.columns.get("operating_time", ())) if hours == 0}
    flagged: dict[str, list[int]] = defaultdict(list)
    for name in ("status", "flow_status"):
        by_word: dict[str, list[int]] = defaultdict(list)
        for position, word in enumerate(rows.columns.get(name, ())):
            if word is not None and position not in idle:
                by_word[word].append(position)
        meanings = _meanings(x, by_word, rows.titles.get(name, ""))
        for word, positions in by_word.items():
            flagged[meanings[word] or IN_DOUBT] += positions
            if fold(word) in _RUNNING.split(", "):
                readings.said_running.update(positions)
        for word in [word for word in by_word if meanings[word] is None][:_MOST_WORDS_ASKED]:
            doubt = UNKNOWN.format(word=word[:40], count=Decimal(len(by_word[word])))
            ask(calc, "status_unknown", doubt, readings.place(by_word[word][0], name), _proposals(word))
    for status in _PRECEDENCE:
        readings.mark(flagged[status], status)
    readings.mark(idle, "no_operation")
    unusable = [at for at, status in readings.statuses.items() if status in ("missing", IN_DOUBT)]
    for name in readings.values:
        readings.set_values(name, unusable, None)


def _meanings(x: Answers, words: Collection[str], title: str) -> dict[str, str | None]:
    given = {_key(row.word): row.meaning for row in x.status_words}
    codes = {word: int(word) for word in words if word.isascii() and word.isdigit() and len(word) <= 3}
    is_opc = any(code in _OPC_GOOD for code in codes.values())

    def usual_meaning(word: str) -> str | None:
        if re.search(r"\b(?:valid|is ?good)", fold(title)) and _key(word) in _VALIDITY:
            return _VALIDITY[_key(word)]
        if is_opc and word in codes:
            return "measured" if codes[word] in _OPC_GOOD else "missing" if codes[word] in _OPC_BAD else None
        return "missing" if fold(word).startswith("bad") else _STATUS_OF.get(fold(word))

    return {word: given.get(_key(word)) or usual_meaning(word) for word in words}


def _key(word: str) -> str:
    """Signs are kept: a flag may be `*` or `-1`."""
    return " ".join(word.casefold().split())


def _proposals(word: str) -> list[Proposal]:
    return [
        Proposal(
            code="status_unknown",
            answer=f"{meaning}:{_key(word)}",
            label=_MEANS[meaning].format(word=word[:40]),
            table="status_words",
            rows=[{"word": word, "meaning": meaning}],
        )
        for meaning in STATUSES
    ]
