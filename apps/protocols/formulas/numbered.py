"""What the text of a numbered equation does not say: its other names, and which symbols are not a row's."""


def _each(numbers: str, **names: str) -> dict[str, dict[str, str]]:
    return dict.fromkeys(numbers.split(), names)


# The declaration's table behind each index of a sum.
TABLES = {
    **_each("1-2 1-4 1-6 1-7 1-12 1-13 1-16 1-18", periods="i"),
    **_each("2-1 2-2 6-1", days="ij"),
    **_each("3-1 3-2 3-4 3-5 3-6 3-10 4-1 10-1", months="i"),
    **_each("3-7 3-8", days="i"),
    **_each("4-5", materials="i"),
    **_each("5-1", purchases="i"),
    **_each("7-2 7-3 7-4 12-1 12-2", consumed="i", produced="j"),
    **_each("7-5", reductants="i"),
    **_each("8-1", months="ij", byproducts="kl"),
    **_each("9-1", days="j"),
    **_each("9-4", cycles="i"),
    **_each("9-6", events="i"),
    **_each("9-13", gases="i"),
    **_each("9-18 9-19 9-20", readings="i"),
    **_each("10-2", months="ij"),
    **_each("11-1 11-2", months="j"),
    **_each("17-2", fuels="j"),
    **_each("29-4", pumps="k"),
}
# Written as one row's formula, since each row's result is reported, though printed as a sum over this table.
ADDED_UP = {"14-1": "materials", "15-1": "materials"}

# Inside the sum as printed, but with one value for all its rows.
SAME_IN_EVERY_ROW = {
    **dict.fromkeys(("1-2", "1-12"), ("FE",)),
    **dict.fromkeys(("1-7", "2-1", "9-13", "12-1"), ("CVM",)),
    "1-13": ("FE_c",),
    "3-7": ("pente",),
    "3-8": ("CS",),
    "9-6": ("MM_x", "CVM"),
}

# As the order prints a symbol, where the product shows it otherwise.
SYMBOLS = {
    "1-9": {"MM_S": "MM_s"},
    "2-2": {"FE_{CO_2,ij}": "FE_{ij}"},
    "3-9": {"S_Inv_Début": "S_Début", "S_Inv_Fin": "S_Fin"},
    **_each("9-2 9-3", O_2_Qoxy="%O_{2,oxy}"),
    "11-2": {"TCs_j": "TC_S", "Qs_j": "Q_S", "TC_SPj": "TC_SP", "Q_SPj": "Q_SP"},
}
