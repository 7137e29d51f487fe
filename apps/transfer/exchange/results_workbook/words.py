from apps.common.text import Text

SUMMARY, RESULTS, INPUTS = Text("Summary", "Sommaire"), Text("Results", "Résultats"), Text("Inputs", "Données")
FACTORS, CALCULATION = Text("Factors", "Facteurs"), Text("Calculation", "Calcul")
BETWEEN_STEPS = Text("Between steps", "Entre les étapes")
FINDINGS, DOCUMENTS = Text("Findings", "Constats"), Text("Documents", "Documents")

WHOLE = Text("Declaration", "Déclaration")
SOURCE, ITEM, VALUE = Text("Source", "Source"), Text("Item", "Élément"), Text("Value", "Valeur")
UNIT, SYMBOL, CITATION = Text("Unit", "Unité"), Text("Symbol", "Symbole"), Text("Citation", "Référence")
TABLE, ROW, ORIGIN = Text("Table", "Tableau"), Text("Row", "Ligne"), Text("Origin", "Provenance")
STEP, EQUATION = Text("Step", "Étape"), Text("Equation {number}", "Équation {number}")
ADDEND = Text("Term of the sum", "Terme de la somme")
AS_DECLARED = Text("As declared", "Tel que déclaré")
SEVERITIES = {
    "error": Text("Error", "Erreur"),
    "breach": Text("Breach", "Manquement"),
    "warning": Text("Warning", "Avertissement"),
}

SEE_SHEET = Text("{count} rows, on sheet “{sheet}”", "{count} lignes, à la feuille « {sheet} »")
TOO_MANY_ROWS = Text(
    "These rows are too many for formulas, and are given as figures.",
    "Ces lignes sont trop nombreuses pour des formules : elles sont données en valeurs.",
)
HOW_TO_USE = Text(
    "Change a yellow cell, among the inputs or the factors, and the figures follow. Only the arithmetic is done "
    "again: the method, the rows counted, the findings and the duties stay as declared.",
    "Modifiez une cellule jaune, parmi les données ou les facteurs, et les résultats suivent. Seuls les calculs sont "
    "refaits : la méthode, les lignes comptées, les constats et les obligations restent tels que déclarés.",
)
NO_FORMULAS = Text(
    "This workbook has figures and no formulas, because the present release does not calculate this version as "
    "release {release} did. The figures are those that were declared.",
    "Ce classeur contient des valeurs et aucune formule, car le logiciel actuel ne calcule pas cette version comme le "
    "faisait le logiciel {release}. Les valeurs sont celles qui ont été déclarées.",
)
