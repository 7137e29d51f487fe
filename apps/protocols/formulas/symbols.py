"""How a symbol is spelt, and when two spellings are one symbol."""

import re
import unicodedata
from functools import lru_cache

YEAR = "year"
CONNECTIVES = ("and", "or", "not")

_SUBSCRIPT = r"_\{[\w,+−\- ]{1,40}\}"
# `\w` holds ² and ³, which must not pass for part of a name.
_LETTER, _LETTER_OR_DIGIT = r"[^\W\d_¹²³⁰-⁹¼-¾]", r"[^\W¹²³⁰-⁹¼-¾]"
SYMBOL = rf"%?{_LETTER}(?:{_SUBSCRIPT}|{_LETTER_OR_DIGIT})*(?:\.{_LETTER_OR_DIGIT}+)?"
_STRAY_UNDERSCORE = r"_[},]|_$|[{}]\s*_|_[^_{},]*_"
_SPELT_OUT = {"ρ": "rho", "σ": "sigma", "β": "beta", "Δ": "Delta", "−": "-"}
_KEYS = str.maketrans({**_SPELT_OUT, **dict.fromkeys("_{},% \\")})


def is_symbol(text: str) -> bool:
    """Whether a method may give this name to a value of its own."""
    return bool(re.fullmatch(SYMBOL, text)) and "." not in text and symbol_key(text) not in (YEAR, *CONNECTIVES)


@lru_cache(maxsize=4096)
def symbol_key(symbol: str) -> str:
    """`CO_{2,bio}`, `CO_2_bio` and `CO₂bio` have one key. Case tells symbols apart."""
    letters = unicodedata.normalize("NFKD", symbol)
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).translate(_KEYS)


@lru_cache(maxsize=4096)
def symbol_latex(symbol: str) -> str:
    """What follows the first underscore is the subscript, but for the digits of a molecule such as `H_2O`."""
    if "." in symbol:
        return rf"\text{{{re.sub('[{}]', '', symbol).replace('_', ' ')}}}"
    if "{" not in symbol or re.search(_STRAY_UNDERSCORE, re.sub(r"_\d+(?=[A-Z])", "", symbol)):
        symbol = re.sub("[{}]", "", symbol)
        molecule = re.match(r"[^_]*(?:_\d+[A-Z][^_]*)*", symbol)
        base = molecule[0] if molecule else symbol
        subscript = ",".join(filter(None, symbol[len(base) :].split("_")))
        symbol = base + (f"_{{{subscript}}}" if subscript[1:] else f"_{subscript}" if subscript else "")
    return re.sub(r"(?<!\\)%", r"\\%", symbol)
