"""QC.3.3.3: baking anodes and cathodes."""

from apps.protocols.engine import Calculation, Choice, Equation, Inputs, Line, Number, Text, between
from apps.protocols.methods.qc3 import QC3
from apps.protocols.methods.qc3.contents import IN_PERCENT, MONTHLY_RULE, impurities_field, in_percent
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.constants import CO2_PER_CARBON
from apps.protocols.methods.shared.doubts import check_negative_lines, check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    check_contents,
    estimates_field,
    month_grid,
    read_months,
)

EQ_3_3 = Equation(
    "3-3",
    "QC.3.3.3 (1)",
    Text("CO₂ from baking anodes and cathodes", "CO₂ attribuable à la cuisson d’anodes et de cathodes"),
    "CO_2 = CO_{2,MG} + CO_{2,B}",
)
EQ_3_4 = Equation(
    "3-4",
    "QC.3.3.3 (2)",
    Text("CO₂ from packing material", "CO₂ attribuable au matériel de garniture"),
    r"CO_{2,MG} = \sum_{i=1}^{12} (CMG × PACC × \frac{100 − Cen_{mg} − S_{mg} − Imp_{mg}}{100})_i × 3.664",
    interpretations=(IN_PERCENT,),
)
EQ_3_5 = Equation(
    "3-5",
    "QC.3.3.3 (3)",
    Text("CO₂ from pitch coking", "CO₂ attribuable à la cokéfaction du brai"),
    r"CO_{2,B} = \sum_{i=1}^{12} (CACC − PACC − \frac{H_b}{100} × \frac{TB}{100} × CACC − GR)_i × 3.664",
    interpretations=(IN_PERCENT,),
)
MORE_OUT_THAN_IN = Text(
    "Over the year, the baked product, the tar and the hydrogen outweigh the green product. Check these quantities.",
    "Sur l’année, le produit cuit, le goudron et l’hydrogène pèsent plus que le produit cru. Vérifiez ces quantités.",
)


class BakingMonth(Monthly):
    green = tonnes_field(
        Text("Green anodes or cathodes consumed", "Anodes ou cathodes crues consommées"), "CACC", "2e5"
    )
    baked = tonnes_field(
        Text("Baked anodes or cathodes produced", "Anodes ou cathodes cuites produites"), "PACC", "2e5"
    )
    packing_consumption = Number(
        Text("Packing material, per tonne baked", "Matériel de garniture, par tonne cuite"),
        "CMG",
        "t/t",
        plausible=between("0", "0.06"),
    )
    packing_ash = analysis_field(Text("Ash in the packing", "Cendres de la garniture"), "Cen_{mg}", "0", "0.15")
    packing_sulphur = analysis_field(
        Text("Sulphur in the packing", "Soufre de la garniture"), "S_{mg}", "0", "0.06", of="S"
    )
    packing_impurities = impurities_field(
        Text("Other impurities in the packing", "Autres impuretés de la garniture"), "Imp_{mg}"
    )
    pitch_content = analysis_field(Text("Pitch in the green product", "Brai du produit cru"), "TB", "0.1", "0.3")
    pitch_hydrogen = analysis_field(Text("Hydrogen in the pitch", "Hydrogène du brai"), "H_b", "0.02", "0.06")
    tar_recovered = tonnes_field(Text("Tar recovered", "Goudron récupéré"), "GR", "5000")


class Baking(Inputs):
    product = Choice(
        Text("What is baked", "Produit cuit"),
        {"anodes": Text("Anodes", "Anodes"), "cathodes": Text("Cathodes", "Cathodes")},
    ).optional()
    months = month_grid(BakingMonth, "green", "baked")
    estimate = estimates_field().optional()


@QC3.method(
    "qc3.anode_baking",
    Baking,
    title=Text("Anode or cathode baking", "Cuisson d’anodes ou de cathodes"),
    summary=Text(
        "The CO₂ of the packing material and of the pitch. Declare the furnace’s fuel under QC.1.",
        "Le CO₂ du matériel de garniture et du brai. Déclarez le combustible du four selon QC.1.",
    ),
    citation="QC.3.3.3",
    equations=(EQ_3_3, EQ_3_4, EQ_3_5, *ANALYSIS_EQUATIONS),
)
def anode_baking(calc: Calculation, x: Baking) -> None:
    check_scale(calc, x)
    needs = {
        "green": ["pitch_content", "pitch_hydrogen"],
        "baked": ["packing_ash", "packing_sulphur"],
        "tar_recovered": [],
    }
    packing_lines, pitch_lines = [], []
    for row in read_months(calc, x.months, needs, MONTHLY_RULE):
        check_contents(calc, row, "packing_ash", "packing_sulphur", "packing_impurities")
        contents = in_percent(row.packing_ash, row.packing_sulphur, row.packing_impurities)
        burnt = row.packing_consumption * row.baked * (100 - sum(contents)) / 100
        packing_lines.append(Line(row, burnt * CO2_PER_CARBON, row.packing_consumption, row.baked, *contents))
        hydrogen, pitch = in_percent(row.pitch_hydrogen, row.pitch_content)
        coked = row.green - row.baked - hydrogen / 100 * pitch / 100 * row.green - row.tar_recovered
        pitch_lines.append(Line(row, coked * CO2_PER_CARBON, row.green, row.baked, hydrogen, pitch, row.tar_recovered))
    from_packing, from_pitch = calc.sum(EQ_3_4, packing_lines), calc.sum(EQ_3_5, pitch_lines)
    if from_pitch < 0:
        calc.error("negative_emissions", MORE_OUT_THAN_IN, EQ_3_5.citation, x.at("months"))
    check_negative_lines(calc, pitch_lines, EQ_3_5.citation, x.at("months"))
    co2 = calc.step(EQ_3_3, from_packing + from_pitch, from_packing, from_pitch)
    calc.emit("CO2", co2)
    calc.report("QC.3.2 (2)", co2)
