"""The methods that only need a list of the fuel used, and so can share one sheet."""

from apps.protocols.engine import Table
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, method_in

BILLS, MACHINES = "periods", "equipment"
_BY_BILLS = ("qc1.default_heat_value", "qc1.measured_heat_value", "qc1.carbon_content")


def takes_bills(method: Method) -> bool:
    return method.original.key in _BY_BILLS and _has_columns(method, BILLS, "start", "end", "quantity", "meter")


def takes_machines(method: Method) -> bool:
    return method.key == "qc27.fuel" and _has_columns(method, MACHINES, "name", "quantity", "biofuel")


def is_on_fuel_sheet(edition: Edition, key: str) -> bool:
    method = method_in(edition, key)
    return method is not None and (takes_bills(method) or takes_machines(method))


def _has_columns(method: Method, name: str, *columns: str) -> bool:
    """An edition may have replaced the method by one with other inputs."""
    table = method.inputs.fields().get(name)
    return isinstance(table, Table) and set(columns) <= table.row.fields().keys()
