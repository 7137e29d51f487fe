from collections import Counter

from apps.common.text import Text
from apps.protocols.engine.inputs import Place
from apps.protocols.engine.results import Finding, Severity

MOST_OF_A_KIND = 20
AT_PLACE = Text("{place}: {message}", "{place} : {message}")
AND_MORE = Text("Other rows with the same problem: {count}.", "Autres lignes ayant le même problème : {count}.")


def finding(severity: Severity, code: str, message: Text, citation: str = "", place: Place | None = None) -> Finding:
    if place is None or place.field is None:
        return Finding(code=code, severity=severity, message=message, citation=citation)
    return Finding(
        code=code,
        severity=severity,
        message=AT_PLACE.format(place=place.words(), message=message),
        citation=citation,
        field=place.field.name,
        row=place.row,
        column=place.column.name if place.column else None,
    )


class Findings:
    """Collects findings, and keeps a long table from giving one for each of its rows."""

    def __init__(self) -> None:
        self._kept: list[Finding] = []
        self._counts: Counter[tuple[Severity, str, str, Place]] = Counter()

    def error(self, code: str, message: Text, citation: str = "", place: Place | None = None) -> None:
        self._add("error", code, message, citation, place)

    def breach(self, code: str, message: Text, citation: str = "", place: Place | None = None) -> None:
        self._add("breach", code, message, citation, place)

    def warning(self, code: str, message: Text, citation: str = "", place: Place | None = None) -> None:
        self._add("warning", code, message, citation, place)

    @property
    def has_error(self) -> bool:
        return any(found.severity == "error" for found in self._kept)

    def all(self) -> list[Finding]:
        more = [
            finding(severity, code, AND_MORE.format(count=count - MOST_OF_A_KIND), citation, place)
            for (severity, code, citation, place), count in self._counts.items()
            if count > MOST_OF_A_KIND
        ]
        return self._kept + more

    def _add(self, severity: Severity, code: str, message: Text, citation: str, place: Place | None) -> None:
        if place and place.row:
            kind = (severity, code, citation, Place(place.field, None, place.column))
            self._counts[kind] += 1
            if self._counts[kind] > MOST_OF_A_KIND:
                return
        found = finding(severity, code, message, citation, place)
        if found not in self._kept:
            self._kept.append(found)
