"""QC.16.2 (5) to (7), (14) and (15): what a power plant reports besides its emissions."""

from itertools import repeat

from apps.protocols.engine import Calculation, Choice, Flag, Inputs, Number, Scope, Table, Text, Value, Words, between
from apps.protocols.methods.qc1.stack_fuels import StackFuel, StackFuels
from apps.protocols.methods.shared.analyses import days_in

ANNUAL_GENERATION = Text("Annual electricity generation", "Production annuelle d’électricité")
OVER_CAPACITY = Text(
    "This is more than the {most} MWh that the unit gives in a whole year at its nameplate capacity.",
    "C’est plus que les {most} MWh que l’unité donne en une année entière à sa capacité nominale.",
)


def _described_here(scope: Scope) -> bool:
    return not scope["units_described_elsewhere"]


class GeneratingUnit(Inputs):
    name = Words(Text("Unit", "Unité"))
    capacity = Number(
        Text("Nameplate capacity", "Capacité nominale"), unit="MW", positive=True, plausible=between("0.01", "1500")
    )
    generation = Number(Text("Electricity generated in the year", "Électricité produite dans l’année"), unit="MWh")
    cogeneration = Choice(
        Text("Cogeneration cycle", "Cycle de cogénération"),
        {
            "none": Text("No cogeneration", "Aucune cogénération"),
            "topping": Text("Topping cycle", "Cycle force-chaleur"),
            "bottoming": Text("Bottoming cycle", "Cycle chaleur-force"),
        },
        default="none",
    )
    thermal_output = Number(
        Text("Useful thermal output", "Puissance thermique utile"),
        unit="MJ",
        when=lambda row: row["cogeneration"] != "none",
        expected="QC.16.2 (7)",
    ).optional()


class HeatAcquired(Inputs):
    supplier = Words(Text("Supplier", "Fournisseur"))
    energy = Number(Text("Acquired in the year", "Quantité acquise dans l’année"), unit="MJ")


class Generation(Inputs):
    units_described_elsewhere = Flag(
        Text(
            "Another source already describes the generating units",
            "Une autre source décrit déjà les unités de production",
        ),
        help=Text(
            "Describe a unit that burns several fuels only once.",
            "Ne décrivez qu’une fois une unité qui brûle plusieurs combustibles.",
        ),
    )
    units = Table(
        Text("Generating units", "Unités de production d’électricité"),
        GeneratingUnit,
        unique=("name",),
        required=False,
        when=_described_here,
        expected="QC.16.2 (5), (6)",
    )
    heat_acquired = Table(
        Text(
            "Steam or heat acquired to generate electricity", "Vapeur ou chaleur acquise pour produire de l’électricité"
        ),
        HeatAcquired,
        required=False,
        when=_described_here,
        section=Text("Steam or heat from another facility", "Vapeur ou chaleur d’une autre installation"),
    )


class Purpose(Inputs):
    additional_fuel = Choice(
        Text(
            "If this is an additional fuel, what it supports",
            "S’il s’agit d’un combustible additionnel, ce qu’il appuie",
        ),
        {
            "electricity": Text("Electricity generation", "La production d’électricité"),
            "industry": Text("Industrial production", "La production industrielle"),
        },
    ).optional()


class FuelledGeneration(Purpose, Generation):
    pass


class StackFuelWithPurpose(StackFuel, Purpose):
    pass


class StackGeneration(Generation):
    fuels = Table(StackFuels.fuels.label, StackFuelWithPurpose, required=False, help=StackFuels.fuels.help)


def report_generation(calc: Calculation, x: Generation) -> None:
    if len(x.units):
        calc.report("QC.16.2 (6)", x.units.total("generation"), ANNUAL_GENERATION)
    for unit in x.units:
        if unit.generation > (most := unit.capacity * 24 * days_in(calc.year)):
            calc.warning("implausible_value", OVER_CAPACITY.format(most=most), place=unit.at("generation"))
    # A stack has one account of fuel for each of its rows.
    purposes = (
        x.fuels.column("additional_fuel") if isinstance(x, StackGeneration) else repeat(x.scope["additional_fuel"])
    )
    for use, purpose in zip(calc.result.fuels, purposes, strict=False):
        if purpose and use.quantity is not None:
            label = Text("Additional fuel consumed: {fuel}", "Combustible additionnel consommé : {fuel}")
            calc.report("QC.16.2 (15)", Value(use.quantity, "", label.format(fuel=use.label), use.unit))
