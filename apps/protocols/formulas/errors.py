from apps.common.text import Text, TextError

AT_CHARACTER = Text("At character {number} of the formula: {what}", "Au caractère {number} de la formule : {what}")
NO_VALUE = Text(
    "The formula needs {symbol}, which has no value here.", "La formule exige {symbol}, qui n’a pas de valeur ici."
)


class FormulaError(TextError):
    """A mistake in a formula's text. `position` counts characters from 0."""

    def __init__(self, what: Text, position: int) -> None:
        super().__init__(AT_CHARACTER.format(number=position + 1, what=what))
        self.position = position


class MissingSymbolError(TextError):
    """Evaluation reached a symbol with no value. In a sum, `row` is the index of the first row that lacks it."""

    def __init__(self, symbol: str, table: str = "", row: int | None = None) -> None:
        super().__init__(NO_VALUE.format(symbol=symbol))
        self.symbol, self.table, self.row = symbol, table, row
