import re
import unicodedata


def fold(text: str) -> str:
    """Words without case, accents or punctuation, to match what a person typed against a name."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", " ", letters.casefold()).strip()
