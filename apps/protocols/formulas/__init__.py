"""The language in which an equation is written once: see docs/formulas.md."""

from apps.protocols.formulas.errors import FormulaError, MissingSymbolError
from apps.protocols.formulas.formula import Formula, parse
from apps.protocols.formulas.symbols import is_symbol, symbol_key, symbol_latex

__all__ = ["Formula", "FormulaError", "MissingSymbolError", "is_symbol", "parse", "symbol_key", "symbol_latex"]
