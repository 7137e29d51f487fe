from copy import copy
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.protocols.coal.methods import fuels
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import Flag, Inputs, Moment, Number, Scope, Share, Table, Text, Words, between, is_one_of
from apps.protocols.methods.shared.stack.answers import Answers
from apps.protocols.methods.shared.stack.inputs import Gap, Stack, StackReading

F_FACTOR_ROWS = {
    **fuels.COAL_RANKS,
    **dict.fromkeys(
        ["diesel", "light_fuel_oil", "heavy_fuel_oil", "distillate_1", "distillate_2", "distillate_4"], "oil"
    ),
    "natural_gas": "natural_gas",
    "propane": "propane",
}
CONCENTRATION = Text("CO₂ concentration, wet basis", "Concentration de CO₂, base humide")
FLOW = Text("Flue gas flow, wet basis", "Débit des gaz de combustion, base humide")

_WET_CO2: dict[str, Any] = {"of": "CO2", "by": "volume", "moisture": "wet"}
# The temperature has a default, so a unit such as Nm³/h is asked about and never taken to match it.
_WET_FLOW: dict[str, Any] = {"moisture": "wet", "gas_temperature": fuels.temperature_of}
_by_volume, _shared = is_one_of("biomass_by_volume", True), is_one_of("common_stack", True)


def _gives_volume(scope: Scope) -> bool:
    return _by_volume(scope) and not fuels.is_biomass(scope)


def _needs_default(scope: Scope) -> bool:
    return fuels.is_other(scope) and (_gives_volume(scope) or (_shared(scope) and scope["heat_value"] is None))


def _replaces_volume(scope: Scope) -> bool:
    return _by_volume(scope) and scope["treatment"] == "replaced"


class Hour(Inputs):
    start = Moment(StackReading.start.label)
    stack = copy(StackReading.stack)
    co2 = Number(
        Text("CO₂", "CO₂"), "E_h", "t", other_units=("t/d",), minimum=None, of="CO2", aliases=StackReading.co2.aliases
    ).optional()
    concentration = Share(
        CONCENTRATION,
        "C_h",
        when=_by_volume,
        minimum=None,
        maximum=None,
        **_WET_CO2,
        aliases=("CO2 concentration", "concentration de CO2", "concentration CO2"),
    ).optional()
    flow = Number(
        FLOW, "Q_{w,h}", "m³/h", when=_by_volume, minimum=None, **_WET_FLOW, aliases=StackReading.flow.aliases
    ).optional()
    operating_time = Number(
        Text("Time producing electricity", "Durée de production d’électricité"),
        "t_h",
        "h",
        maximum=Decimal(1),
        aliases=("operating time", "durée d’exploitation", *StackReading.operating_time.aliases),
        help=Text("Blank for the whole hour.", "Vide pour toute l’heure."),
    ).optional()
    status = copy(StackReading.status)
    activity = copy(StackReading.activity)


class MissingHours(Gap):
    concentration = Share(CONCENTRATION, "C_h", when=_replaces_volume, **_WET_CO2)
    flow = Number(FLOW, "Q_{w,h}", "m³/h", when=_replaces_volume, **_WET_FLOW)


class StackFuel(fuels.ListedFuel):
    other_unit = Words(
        Text("Other unit that burnt it", "Autre groupe qui l’a brûlé"),
        when=_shared,
        help=Text("Blank for this unit.", "Vide pour ce groupe-ci."),
    ).optional()
    quantity = Number(fuels.QUANTITY, "Q_i", fuels.unit_of)
    heat_value = Number(
        fuels.HEAT_VALUE, "HHV", fuels.heat_unit, when=_shared, positive=True, plausible=fuels.plausible_heat
    ).optional()
    default_heat_value = fuels.default_heat_field(_needs_default)
    body = fuels.body_field(_needs_default)
    f_factor = Number(
        Text(
            "F-factor under Appendix A of the Reference Method", "Facteur F selon l’annexe A de la Méthode de référence"
        ),
        "F_{c,i}",
        "m³/GJ",
        when=_gives_volume,
        positive=True,
        plausible=between("20", "70"),
        factor=True,
    ).optional(unless=lambda scope: scope["fuel"] not in F_FACTOR_ROWS)


class MonitoringSystem(Inputs):
    biomass_by_volume = Flag(
        Text(
            "Determine the CO₂ from biomass from the hourly volumes",
            "Déterminer le CO₂ de la biomasse à partir des volumes horaires",
        )
    )
    common_stack = Flag(
        Text(
            "The system measures a stack shared with other units",
            "Le système mesure une cheminée commune à d’autres groupes",
        )
    )
    temperature = fuels.temperature_field(_by_volume)
    readings = Table(Text("Hourly readings", "Mesures horaires"), Hour, dated_by="start", long=True)
    gaps = Table(
        Stack.gaps.label,
        MissingHours,
        required=False,
        help=Text(
            "Say what happened where a reading is blank or absent. Replacement values follow section 3.5.2 of the "
            "Reference Method.",
            "Indiquez ce qui s’est passé là où une mesure est vide ou absente. Les données de remplacement suivent "
            "la section 3.5.2 de la Méthode de référence.",
        ),
    )
    fuels = Table(
        Text("Fuels burnt", "Combustibles brûlés"),
        StackFuel,
        required=lambda scope: _by_volume(scope) or _shared(scope),
        expected=schedule_4("3 (f)"),
        help=Text(
            "Each fuel, biomass included, of each unit that the stack serves. Gas is in m³ at 15 °C.",
            "Chaque combustible, biomasse comprise, de chaque groupe relié à la cheminée. Les gaz sont en m³ à 15 °C.",
        ),
    )


class Monitoring(MonitoringSystem, Answers):
    # An hour's mean would give a mass with no volume.
    incomplete_hours = replace(Answers.incomplete_hours, when=lambda scope: not _by_volume(scope))
