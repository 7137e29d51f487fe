"""Section 6, second paragraph, subparagraph 2, for SO₂ from the sulphur contents of Schedule B."""

from apps.common.text import TextError
from apps.protocols.contaminants import schedules
from apps.protocols.contaminants.methods import AIR, declare
from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Table,
    Text,
    Value,
    Words,
    between,
    is_one_of,
)
from apps.protocols.engine.units import unit_factor

UNITS = {"t": "t", "kg": "kg", "kL": "kL", "L": "L", "m3": "m³"}
MASS = Text("Mass", "Masse")

FROM_VOLUME = Equation("", "6 (2)", MASS, "M_i = V_i * ρ_i * 0.001")
ENTERING = Equation("", "6 (2)", Text("Sulphur that enters", "Soufre entrant"), "S_e = sum(i, M_i * S_i / 100)")
RETAINED = Equation("", "6 (2)", Text("Sulphur retained", "Soufre retenu"), "S_r = sum(i, M_i * S_i / 100)")
BALANCE = Equation(
    "",
    "6 (2)",
    Text("SO₂ emissions", "Émissions de SO₂"),
    "SO_2 = (S_e - S_r) * MM_{SO_2} / MM_S",
    interpretations=(
        Interpretation(
            "6 (2)",
            Text(
                "The text held gives no equation for a mass balance. All sulphur that is not retained is counted as "
                "SO₂, by the ratio of their molar masses. These come from the standard atomic weights, not from the "
                "regulation, and an edition can change them.",
                "Le texte connu ne donne aucune équation pour le bilan massique. Tout le soufre non retenu est "
                "compté comme du SO₂, selon le rapport de leurs masses molaires. Celles-ci viennent des masses "
                "atomiques standard, non du règlement, et une édition peut les modifier.",
            ),
        ),
    ),
)
NOT_LISTED = Text(
    "The edition’s list has no contaminant with the code SO2. Tell the ministry.",
    "La liste de l’édition ne compte aucun contaminant de code SO2. Signalez-le au ministère.",
)
NOTHING_ENTERS = Text(
    "Give at least one fuel or raw material.", "Donnez au moins un combustible ou une matière première."
)


class Stream(Inputs):
    name = Words(schedules.IDENTIFICATION)
    sulphur = schedules.sulphur_content()
    unit = Choice(schedules.UNIT, {key: Text.of(unit) for key, unit in UNITS.items()}, default="t")
    quantity = Number(schedules.QUANTITY, "Q_i", lambda scope: UNITS.get(scope["unit"], ""))
    density = Number(
        Text("Density", "Masse volumique"),
        "ρ_i",
        "kg/m³",
        when=is_one_of("unit", "kL", "L", "m3"),
        positive=True,
        # A liquid's density typed in kg/L would give a thousandth of its SO₂.
        plausible=lambda scope: between("0.05", "5000") if scope["unit"] == "m3" else between("300", "3000"),
    )


class SulphurBalance(Inputs):
    fuels = Table(schedules.FUELS, Stream, required=False)
    raw_materials = Table(schedules.RAW_MATERIALS, Stream, required=False)
    products = Table(schedules.PRODUCTS, Stream, required=False)
    residues = Table(
        Text("Residues and sulphur captured", "Résidus et soufre capté"),
        Stream,
        required=False,
        help=Text(
            "Ash, slag, and what scrubbers take out.", "Les cendres, les scories et ce que retirent les épurateurs."
        ),
    )


@AIR.method(
    "air.sulphur_balance",
    SulphurBalance,
    title=Text("Mass balance of sulphur, for SO₂", "Bilan massique du soufre, pour le SO₂"),
    summary=Text(
        "You know the sulphur content, by mass, of the fuels and raw materials, and of any product or residue that "
        "retains some.",
        "Vous connaissez la teneur massique en soufre des combustibles et des matières premières, et de tout produit "
        "ou résidu qui en retient.",
    ),
    citation="6 (2)",
    equations=(FROM_VOLUME, ENTERING, RETAINED, BALANCE),
    tables=(schedules.SCHEDULE_A,),
)
def sulphur_balance(calc: Calculation, x: SulphurBalance) -> None:
    if schedules.SO2 not in calc.edition.rows(schedules.SCHEDULE_A):
        raise TextError(NOT_LISTED)
    if not (x.fuels or x.raw_materials):
        raise TextError(NOTHING_ENTERS)
    entering = calc.apply(ENTERING, i=[_sulphur(calc, row) for row in [*x.fuels, *x.raw_materials]])
    retained = calc.apply(RETAINED, i=[_sulphur(calc, row) for row in [*x.products, *x.residues]])
    so2, sulphur = (
        calc.edition.parameter("so2_molar_mass", "MM_{SO_2}"),
        calc.edition.parameter("sulphur_molar_mass", "MM_S"),
    )
    emitted = calc.apply(BALANCE, entering, retained, so2, sulphur)
    declare(calc, schedules.SO2, emitted)


def _sulphur(calc: Calculation, row: Stream) -> RowValues:
    unit = UNITS[row.unit]
    if row.unit in ("t", "kg"):
        mass = Value(row.quantity * unit_factor(unit, "t"), "M_i", MASS, "t")
    else:
        volume = Value(row.quantity * unit_factor(unit, "m³"), "V_i", Text("Volume", "Volume"), "m³")
        mass = calc.apply(FROM_VOLUME, volume, row.density, label=Text.join([MASS, row.name])).called("M_i", MASS)
    return RowValues(Text.of(row.name), mass, S_i=row.sulphur)
