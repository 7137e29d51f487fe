from apps.common.folding import fold
from apps.common.text import Text

MONTHS = (
    Text("January", "Janvier"),
    Text("February", "Février"),
    Text("March", "Mars"),
    Text("April", "Avril"),
    Text("May", "Mai"),
    Text("June", "Juin"),
    Text("July", "Juillet"),
    Text("August", "Août"),
    Text("September", "Septembre"),
    Text("October", "Octobre"),
    Text("November", "Novembre"),
    Text("December", "Décembre"),
)


def month_number(written: str) -> int | None:
    """From a number, or from a name in either language, whole or shortened."""
    written = written.strip()
    if written.isascii() and written.isdigit():
        return int(written) if len(written) <= 2 and 1 <= int(written) <= 12 else None
    word = fold(written)
    matches = [
        n for n, name in enumerate(MONTHS, 1) if fold(name.en).startswith(word) or fold(name.fr).startswith(word)
    ]
    return matches[0] if len(word) >= 3 and len(matches) == 1 else None
