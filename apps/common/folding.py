import re
import unicodedata

_NO_LETTER = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Words without case, accents or punctuation, to match what a person typed against a name."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return _NO_LETTER.sub(" ", text.casefold()).strip()
