"""The rows of a fuel's table: bills, or periods of measurement."""

from decimal import Decimal

from apps.protocols.engine import Choice, Inputs, Number, Scope, Table, Text, between, is_one_of
from apps.protocols.engine.inputs import R
from apps.protocols.methods.qc1.bill_inputs import Dated, bills_table
from apps.protocols.methods.qc1.consumption import Amount, is_measured, quantity_field
from apps.protocols.methods.qc1.fuel_inputs import fuel_is, heat_value_field
from apps.protocols.methods.qc1.gas_volumes import AS_BILLED

HOW_BILLS_COUNT = Text(
    "One row for each bill, delivery or period, as it is written. A bill across New Year is shared by days, so include "
    "the first and the last. Enter a credit with a minus sign. Leave blank what a bill does not show.",
    "Une ligne par facture, livraison ou période, telle quelle. Une facture à cheval sur deux ans est répartie selon "
    "les jours : saisissez donc la première et la dernière. Un crédit prend le signe moins. Laissez vide ce "
    "qu’une facture n’indique pas.",
)

by_lower_heat_value = is_one_of("heat_value_basis", "lower")


def _may_give_energy(scope: Scope) -> bool:
    return is_measured(scope) and scope["measured_in"] == "fuel_unit" and not by_lower_heat_value(scope)


class Analyses(Inputs):
    heat_value_basis = Choice(
        Text("Heat value measured", "Pouvoir calorifique mesuré"),
        {
            "higher": Text("Higher", "Supérieur"),
            "lower": Text("Lower, by a continuous system", "Inférieur, par un système en continu"),
        },
        default="higher",
        when=fuel_is(lambda fuel: fuel.key in ("natural_gas", "refinery_gas", "refinery_gas_upgrading", "other_gas")),
    )
    deliveries = Number(
        Text("Deliveries in the year", "Livraisons dans l’année"),
        whole=True,
        when=fuel_is(lambda fuel: fuel.is_coal),
        expected="QC.1.5.1 (5)",
    ).optional()


class Billed(Dated, Amount):
    quantity = quantity_field(signed=True, when=is_measured).optional(  # type: ignore[assignment]
        unless=lambda row: row["energy"] is None
    )
    energy = Number(
        Text("Energy billed", "Énergie facturée"),
        "E_i",
        "GJ",
        minimum=None,
        plausible=between("-2e8", "2e8"),
        when=_may_give_energy,
        needed=True,
        aliases=("energy", "énergie"),
    ).optional()
    # `heat_values` checks the range, for a heat value that is derived as for one that is written.
    heat_value = heat_value_field(
        when=lambda scope: not by_lower_heat_value(scope), plausible=None, needed=True
    ).optional()


class FuelPeriod(Billed):
    lower_heat_value = Number(
        Text("Lower heat value", "Pouvoir calorifique inférieur"),
        "PCI",
        "MJ/m³",
        positive=True,
        plausible=between("2", "120"),
        when=by_lower_heat_value,
        needed=True,
        aliases=("LHV", "PCI"),
        **AS_BILLED,
    ).optional()
    conversion_factor = Number(
        Text("Ratio of higher to lower heat value", "Rapport PCS/PCI"),
        "FC",
        minimum=Decimal(1),
        plausible=between("1", "1.2"),
        when=lambda scope: by_lower_heat_value(scope) and scope["fuel"] != "natural_gas",
    ).optional(unless=lambda scope: scope["lower_heat_value"] is not None)


def periods_table(row: type[R]) -> Table[R]:
    label = Text("Measurement periods", "Périodes de mesure")
    return bills_table(label, row, help=HOW_BILLS_COUNT)
