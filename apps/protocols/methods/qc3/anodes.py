"""QC.3.3.1 and QC.3.3.2: the anodes that electrolysis consumes."""

from apps.protocols.engine import Calculation, Equation, Inputs, Interpretation, Line, Number, Text, between
from apps.protocols.methods.qc3 import QC3
from apps.protocols.methods.qc3.contents import IN_PERCENT, MONTHLY_RULE, aluminium_field, impurities_field, in_percent
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.constants import CO2_PER_CARBON
from apps.protocols.methods.shared.doubts import check_negative_lines, check_scale
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    check_contents,
    estimates_field,
    month_grid,
    read_months,
)

WHOLE_BALANCE = Interpretation(
    "QC.3.3.2",
    Text(
        "The closing bracket of equation 3-2 is misplaced, which would take tonnes of carbon from tonnes of CO₂. The "
        "factor 3.664 multiplies the whole carbon balance.",
        "Le crochet fermant de l’équation 3-2 est mal placé, ce qui soustrairait des tonnes de carbone de tonnes de "
        "CO₂. Le facteur 3,664 multiplie tout le bilan de carbone.",
    ),
)
EQ_3_1 = Equation(
    "3-1",
    "QC.3.3.1",
    Text("CO₂ from prebaked anodes consumed", "CO₂ attribuable à la consommation d’anodes précuites"),
    r"CO_2 = \sum_{i=1}^{12} [CNA × PM × \frac{100 − S_a − Cen_a − Imp_a}{100} × 3.664]_i",
    interpretations=(IN_PERCENT,),
)
EQ_3_2 = Equation(
    "3-2",
    "QC.3.3.2",
    Text("CO₂ from Söderberg anodes consumed", "CO₂ attribuable à la consommation d’anodes Söderberg"),
    r"CO_2 = \sum_{i=1}^{12} [PC × PM − \frac{MSB}{1000} × PM"
    r" − \frac{TB}{100} × PC × PM × \frac{S_b + Cen_b + H_b}{100}"
    r" − \frac{100 − TB}{100} × PC × PM × \frac{S_c + Cen_c}{100} − PM × CP]_i × 3.664",
    interpretations=(IN_PERCENT, WHOLE_BALANCE),
)


class PrebakedMonth(Monthly):
    aluminium = aluminium_field()
    net_anode_consumption = Number(
        Text("Net anode consumption, per tonne of aluminium", "Consommation nette d’anodes, par tonne d’aluminium"),
        "CNA",
        "t/t",
        per="Al",
        plausible=between("0.33", "0.6"),
    )
    sulphur = analysis_field(Text("Sulphur in the anodes", "Soufre des anodes"), "S_a", "0.003", "0.05", of="S")
    ash = analysis_field(Text("Ash in the anodes", "Cendres des anodes"), "Cen_a", "0", "0.02")
    impurities = impurities_field(Text("Other impurities in the anodes", "Autres impuretés des anodes"), "Imp_a")


class Prebaked(Inputs):
    months = month_grid(PrebakedMonth, "aluminium")
    estimate = estimates_field().optional()


class SoderbergMonth(Monthly):
    aluminium = aluminium_field()
    paste_consumption = Number(
        Text("Anode paste, per tonne of aluminium", "Pâte anodique, par tonne d’aluminium"),
        "PC",
        "t/t",
        per="Al",
        plausible=between("0.4", "0.7"),
    )
    benzene_solubles = Number(
        Text(
            "Benzene-soluble matter emitted, per tonne of aluminium",
            "Matières solubles dans le benzène émises, par tonne d’aluminium",
        ),
        "MSB",
        "kg/t",
        plausible=between("0", "10"),
        sampled="monthly",
        required=False,
        needed=True,
        per="Al",
    )
    pitch_content = analysis_field(Text("Pitch in the paste", "Brai de la pâte"), "TB", "0.15", "0.4")
    pitch_sulphur = analysis_field(Text("Sulphur in the pitch", "Soufre du brai"), "S_b", "0", "0.02", of="S")
    pitch_ash = analysis_field(Text("Ash in the pitch", "Cendres du brai"), "Cen_b", "0", "0.01")
    pitch_hydrogen = analysis_field(Text("Hydrogen in the pitch", "Hydrogène du brai"), "H_b", "0.02", "0.06")
    coke_sulphur = analysis_field(
        Text("Sulphur in the calcined coke", "Soufre du coke calciné"), "S_c", "0", "0.05", of="S"
    )
    coke_ash = analysis_field(Text("Ash in the calcined coke", "Cendres du coke calciné"), "Cen_c", "0", "0.02")
    dust_carbon = analysis_field(
        Text("Carbon in skimmed dust, per unit of aluminium", "Carbone de la poussière écumée, par unité d’aluminium"),
        "CP",
        "0",
        "0.05",
        of="C",
        per="Al",
    )


class Soderberg(Inputs):
    months = month_grid(SoderbergMonth, "aluminium")
    estimate = estimates_field().optional()


@QC3.method(
    "qc3.prebaked_anodes",
    Prebaked,
    title=Text("Electrolysis with prebaked anodes", "Électrolyse à anodes précuites"),
    summary=Text(
        "The CO₂ of the prebaked anodes that the cells consume. Use one source for the smelter, or one for each "
        "potline.",
        "Le CO₂ des anodes précuites que consomment les cuves. Utilisez une source pour l’aluminerie, ou une par "
        "série de cuves.",
    ),
    citation="QC.3.3.1",
    equations=(EQ_3_1, *ANALYSIS_EQUATIONS),
)
def prebaked_anodes(calc: Calculation, x: Prebaked) -> None:
    check_scale(calc, x)
    lines = []
    for row in read_months(calc, x.months, {"aluminium": ["sulphur", "ash"]}, MONTHLY_RULE):
        check_contents(calc, row, "sulphur", "ash", "impurities")
        contents = in_percent(row.sulphur, row.ash, row.impurities)
        carbon = row.net_anode_consumption * row.aluminium * (100 - sum(contents)) / 100
        lines.append(Line(row, carbon * CO2_PER_CARBON, row.net_anode_consumption, row.aluminium, *contents))
    co2 = calc.sum(EQ_3_1, lines)
    calc.emit("CO2", co2)
    calc.report("QC.3.2 (1)", co2)
    calc.report("QC.3.2 (7)", x.months.total("aluminium"))


@QC3.method(
    "qc3.soderberg_anodes",
    Soderberg,
    title=Text("Electrolysis with Söderberg anodes", "Électrolyse à anodes Söderberg"),
    summary=Text(
        "The CO₂ of the anode paste that Söderberg cells consume.",
        "Le CO₂ de la pâte anodique que consomment les cuves Söderberg.",
    ),
    citation="QC.3.3.2",
    equations=(EQ_3_2, *ANALYSIS_EQUATIONS),
)
def soderberg_anodes(calc: Calculation, x: Soderberg) -> None:
    check_scale(calc, x)
    of_pitch, of_coke = ["pitch_sulphur", "pitch_ash", "pitch_hydrogen"], ["coke_sulphur", "coke_ash"]
    analyses = ["benzene_solubles", "pitch_content", *of_pitch, *of_coke, "dust_carbon"]
    lines = []
    for row in read_months(calc, x.months, {"aluminium": analyses}, MONTHLY_RULE):
        check_contents(calc, row, *of_pitch)
        check_contents(calc, row, *of_coke)
        pitch, *in_pitch = in_percent(row.pitch_content, row.pitch_sulphur, row.pitch_ash, row.pitch_hydrogen)
        in_coke = in_percent(row.coke_sulphur, row.coke_ash)
        paste = row.paste_consumption * row.aluminium
        carbon = (
            paste
            - row.benzene_solubles / 1000 * row.aluminium
            - pitch / 100 * paste * sum(in_pitch) / 100
            - (100 - pitch) / 100 * paste * sum(in_coke) / 100
            - row.aluminium * row.dust_carbon
        )
        terms = row.paste_consumption, row.aluminium, row.benzene_solubles, pitch, *in_pitch, *in_coke, row.dust_carbon
        lines.append(Line(row, carbon * CO2_PER_CARBON, *terms))
    check_negative_lines(calc, lines, EQ_3_2.citation, x.at("months"))
    co2 = calc.sum(EQ_3_2, lines)
    calc.emit("CO2", co2)
    calc.report("QC.3.2 (1)", co2)
    calc.report("QC.3.2 (7)", x.months.total("aluminium"))
