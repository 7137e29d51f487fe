from apps.common.text import Text
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.reference_units.emissions import KINDS
from apps.protocols.greenhouse.reference_units.inputs import REFERENCE_UNIT, TITLE
from apps.protocols.greenhouse.result import CO2E, ReferenceUnit
from apps.transfer.exchange.results_workbook.sheets import Sheet


def emissions_by_unit(units: list[ReferenceUnit]) -> list[Sheet]:
    """The summary has each unit's quantity, emissions and intensity."""
    sheet = Sheet(TITLE, [30, 50, 32, 18], wrapped=[0, 1, 2])
    labels = [Text("Fuel or origin", "Combustible ou origine"), Text("Presumed kind", "Type présumé")]
    sheet.add([REFERENCE_UNIT, *labels, unit_text(CO2E)], "heading")
    for unit in units:
        for line in unit.emissions:
            sheet.add([unit.name, line.label, KINDS[line.kind], line.co2e])
    return [sheet] if sheet.rows[1:] else []
