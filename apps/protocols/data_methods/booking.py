"""Where a step's result goes: a gas, fossil or from biomass, and the account of its fuel."""

import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

from apps.protocols.data_methods.symbols import TOP
from apps.protocols.data_methods.values import Frame
from apps.protocols.engine import Calculation, Inputs
from apps.protocols.engine.inputs import MissingValueError
from apps.protocols.engine.law import InputSpec, MethodSpec, StepSpec
from apps.protocols.engine.results import FuelUse
from apps.protocols.engine.units import Measure, unit_factor
from apps.protocols.values import bare

BIOMASS, MEMO, LITRES = "biomass_co2", "memo_co2", "distributed_litres"
_TONNES_OF_CO2 = ("tCO2e", "tCO2eq", "téq.CO2")


def size_of_unit(unit: str, emits: str) -> Decimal:
    """What turns a step's result into tonnes, or litres. Raises `TextError` for a unit of another kind."""
    gas, target = "CO2" if emits in (BIOMASS, MEMO) else emits, "L" if emits == LITRES else "t"
    amount = unit.removesuffix("/yr").removesuffix("/year").removesuffix("/an")
    spelt = unicodedata.normalize("NFKC", amount).replace(" ", "")
    if spelt in ("", target, f"t{gas}") or (gas == "CO2" and spelt in _TONNES_OF_CO2):
        return Decimal(1)
    return unit_factor(amount, target, Measure(of=gas))


def fuel_input(inputs: Iterable[InputSpec]) -> InputSpec | None:
    return next((item for item in inputs if item.type == "fuel"), None)


class Books:
    def __init__(self, calc: Calculation, x: Inputs, method: MethodSpec) -> None:
        self.calc, self.x = calc, x
        self._levels = {TOP: method.inputs, **{item.name: item.inputs for item in method.inputs}}
        self._accounts: dict[Frame, tuple[FuelUse, bool] | None] = {}

    def book(self, step: StepSpec, frame: Frame, amount: Decimal, biomass: Decimal) -> None:
        result, target = self.calc.result, step.emits
        if target not in (BIOMASS, MEMO, LITRES) and (named := frame.symbols.input(target, [frame.level])):
            is_choice = isinstance(named.spec, InputSpec) and named.spec.type in ("gas", "choice")
            target = str(frame.chosen(target)[1]) if is_choice else target
        if (size := size_of_unit(step.unit, target)) != 1:
            amount, biomass = amount * size, biomass * size
        if target == MEMO:
            result.memo_co2 += amount
            return
        if target == LITRES:
            result.distributed_litres += amount
            return
        if step.measured and target not in result.measured_gases:
            result.measured_gases.append(target)
        account = None if step.process else self._account(frame) or self._account(frame.outer)
        use, is_biomass = account or (None, False)
        if target == BIOMASS or (target == "CO2" and (is_biomass or step.biomass is True)):
            self.calc.emit_biomass_co2(amount, use)
        elif target == "CO2" and biomass:
            self.calc.emit_biomass_co2(biomass, use)
            self.calc.emit(target, amount - biomass, use)
        else:
            self.calc.emit(target, amount, use)

    def close(self, frames: Iterable[Frame]) -> None:
        """Give each fuel its quantity, which a step may have worked out."""
        for frame in frames:
            inputs = self._levels[frame.level]
            if (account := self._account(frame)) and (fuel := fuel_input(inputs)):
                symbol = fuel.quantity or next((item.name for item in inputs if item.unit == "{fuel}"), "")
                with suppress(MissingValueError):
                    if symbol:
                        quantity = frame.value(symbol, frame.symbols.end)
                        account[0].quantity, account[0].unit = bare(quantity), quantity.unit or account[0].unit

    def _account(self, frame: Frame) -> tuple[FuelUse, bool] | None:
        if frame not in self._accounts and fuel_input(self._levels[frame.level]):
            from apps.protocols.data_methods.fuels import open_account

            if account := self._accounts.setdefault(frame, open_account(frame.row or self.x)):
                self.calc.result.fuels.append(account[0])
        return self._accounts.get(frame)
