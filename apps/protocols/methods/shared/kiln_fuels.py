"""The fuels of a kiln or furnace: calculated by QC.1, and reported under the protocol that asks for them apart."""

from apps.protocols.engine import Calculation, Flag, Inputs, Protocol, Text, Value
from apps.protocols.greenhouse.gases import gas_label, gas_symbol
from apps.protocols.greenhouse.result import BIOMASS_CO2
from apps.protocols.methods.qc1.fuel_inputs import fuel_is
from apps.protocols.methods.shared.borrowing import borrow

_BORROWED = {
    "default_heat_value": Text("{what}, with default factors", "{what}, avec les facteurs par défaut"),
    "measured_heat_value": Text("{what}, with its measured heat value", "{what}, avec son pouvoir calorifique mesuré"),
    "carbon_content": Text("{what}, with its carbon content", "{what}, avec sa teneur en carbone"),
}


class StartUp(Inputs):
    start_up_only = Flag(
        Text(
            "It is a pure biomass fuel, burnt only at start-up, shutdown or malfunction",
            "C’est un biocombustible pur, brûlé seulement à la mise en marche, à l’arrêt ou lors d’un mauvais "
            "fonctionnement",
        ),
        when=fuel_is(lambda fuel: fuel.biomass),
        help=Text(
            "Pure means one substance for at least 97% of its weight. Default factors are then open to every emitter.",
            "Pur signifie constitué d’une même substance pour au moins 97 % de son poids. Les facteurs par défaut "
            "sont alors permis à tout émetteur.",
        ),
    )


def borrow_fuel_methods(protocol: Protocol, what: Text, citation: str, item: str, *, start_up: bool = False) -> None:
    """Declare `qcN.fuel_default_heat_value` and its like. `item` is the paragraph that asks for their emissions."""

    def report_apart(calc: Calculation, x: Inputs) -> None:
        for gas, tonnes in calc.result.gases.items():
            calc.report(item, Value(tonnes, gas_symbol(gas), gas_label(calc.edition, gas), "t"))
        if calc.result.biomass_co2:
            calc.report(item, Value(calc.result.biomass_co2, "CO_{2,bio}", BIOMASS_CO2, "t"))

    prefix = protocol.number.replace(".", "").lower()
    for name, title in _BORROWED.items():
        borrow(
            protocol,
            f"{prefix}.fuel_{name}",
            f"qc1.{name}",
            citation,
            title=title.format(what=what),
            extra_inputs=StartUp if start_up and name == "default_heat_value" else None,
            then=report_apart,
        )
