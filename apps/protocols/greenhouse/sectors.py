"""The sources that each sector must consider, from the protocols' lists of information to report."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import Text, Workings
from apps.protocols.engine.base_law import base_keys_with_sectors
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.eligibility import is_among
from apps.protocols.engine.registry import GREENHOUSE_GASES, Method, find_method, methods_in, original_key, spec_in

ABSENT = Text(
    "An establishment of this sector usually declares this source, and it is absent: {source}.",
    "Un établissement de ce secteur déclare habituellement cette source, qui est absente : {source}.",
)


@dataclass(frozen=True)
class SectorSource:
    """`methods` are patterns of method keys. A `usual` source gets a warning when it is absent."""

    label: Text
    citation: str
    methods: tuple[str, ...]
    usual: bool

    def is_met_by(self, method: str) -> bool:
        return any(fnmatchcase(method, pattern) for pattern in self.methods)


def _usual(en: str, fr: str, citation: str, *methods: str) -> SectorSource:
    return SectorSource(Text(en, fr), citation, methods, True)


def _possible(en: str, fr: str, citation: str, *methods: str) -> SectorSource:
    return SectorSource(Text(en, fr), citation, methods, False)


def _plant_units(number: int) -> list[SectorSource]:
    """What refineries and petrochemical plants have in common."""
    qc, citation = f"qc{number}", f"QC.{number}"
    return [
        _possible(
            "Catalyst regeneration",
            "Régénération de catalyseurs",
            citation,
            f"{qc}.coke_burn",
            f"{qc}.*_regeneration",
            f"{qc}.continuous_monitoring",
        ),
        _usual(
            "Flares and other control devices",
            "Torches et autres équipements antipollution",
            citation,
            f"{qc}.flare_*",
            f"{qc}.low_heat_gas",
        ),
        _possible("Process vents", "Évents de procédé", citation, f"{qc}.process_vents"),
        _usual("Equipment leaks", "Fuites des composantes d’équipements", citation, f"{qc}.equipment_leaks"),
        _possible("Above-ground storage tanks", "Réservoirs hors sol", citation, f"{qc}.storage_tanks"),
        _possible("Wastewater treatment", "Traitement des eaux usées", citation, f"{qc}.wastewater"),
        _possible("Oil-water separators", "Séparateurs huile-eau", citation, f"{qc}.oil_water_separator"),
    ]


def _kiln_fuels(number: int) -> SectorSource:
    return _usual(
        "Fuels burnt in the kilns",
        "Combustibles brûlés dans les fours",
        f"QC.{number}",
        f"qc{number}.fuel_*",
        f"qc{number}.continuous_monitoring",
    )


_COMBUSTION = _possible("Stationary combustion", "Combustion au moyen d’équipements fixes", "QC.1", "qc1.*")
_COAL_STORAGE = _possible("Coal storage", "Entreposage du charbon", "QC.5", "qc5.*")

# Among a method's `sectors`.
EVERY_SITE = "*"
_WITHOUT_A_SITE = ("electricity_trade", "fuel_distribution")

SECTORS = {
    "aluminium": [
        _usual("Anode consumption", "Consommation des anodes", "QC.3.3", "qc3.*_anodes"),
        _usual("Anode effects", "Effets d’anode", "QC.3.4", "qc3.pfc_*", "qc3.continuous_monitoring"),
        _possible("Anode or cathode baking", "Cuisson des anodes ou des cathodes", "QC.3.3.3", "qc3.anode_baking"),
        _possible("Green coke calcination", "Calcination du coke vert", "QC.3.3.4", "qc3.coke_calcination"),
        _possible("SF₆ used as a cover gas", "SF₆ utilisé comme gaz de couverture", "QC.3.5", "qc3.sf6_*"),
    ],
    "cement": [
        _usual("Calcination", "Calcination", "QC.4.3", "qc4.calcination", "qc4.continuous_monitoring"),
        _usual(
            "Organic carbon in raw materials",
            "Carbone organique des matières premières",
            "QC.4.3",
            "qc4.organic_carbon",
            "qc4.continuous_monitoring",
        ),
        _kiln_fuels(4),
        _COAL_STORAGE,
    ],
    "lime": [
        _usual("Lime production", "Production de chaux", "QC.8.3", "qc8.lime", "qc8.continuous_monitoring"),
        _kiln_fuels(8),
        _COAL_STORAGE,
    ],
    "iron_and_steel": [
        _usual(
            "Iron, steel, coke or sinter production",
            "Production de fer, d’acier, de coke ou d’aggloméré",
            "QC.7",
            "qc7.*",
        ),
        _COAL_STORAGE,
    ],
    "refining": [
        _usual("Refinery fuel gas", "Gaz combustibles de raffinerie", "QC.2", "qc2.*"),
        _possible("Hydrogen production", "Production d’hydrogène", "QC.6", "qc6.*"),
        _possible("Sulphur recovery", "Récupération du soufre", "QC.9", "qc9.sulphur_recovery"),
        _possible("Asphalt blowing", "Soufflage de produits bitumineux", "QC.9", "qc9.asphalt_blowing"),
        *_plant_units(9),
        _usual("Feedstocks consumed", "Charges d’alimentation consommées", "QC.9.2", "qc9.feedstocks"),
    ],
    "pulp_and_paper": [
        _possible(
            "Spent liquor in recovery furnaces",
            "Liqueur usée des fours de récupération",
            "QC.10.3.1",
            "qc10.spent_liquor",
        ),
        _possible("Wastewater treatment", "Traitement des eaux usées", "QC.10.2", "qc10.wastewater"),
        _possible("Make-up carbonates", "Carbonates d’appoint", "QC.10.3.2", "qc10.carbonates"),
        _possible(
            "Other fuels of recovery furnaces and kilns",
            "Autres combustibles des fours de récupération et à chaux",
            "QC.10.2",
            "qc10.fuel_*",
        ),
    ],
    "petrochemicals": [
        _usual("Petrochemical process", "Procédé pétrochimique", "QC.12.3.1", "qc12.*_balance"),
        _possible("Refinery fuel gas", "Gaz combustibles de raffinerie", "QC.12.2 (2)", "qc2.*"),
        *_plant_units(12),
    ],
    "hydrogen": [_usual("Hydrogen production", "Production d’hydrogène", "QC.6", "qc6.*")],
    "soda_ash": [
        _usual("Calcination", "Calcination", "QC.11.3.1", "qc11.calcination", "qc11.continuous_monitoring"),
        _possible(
            "CO₂ recycled in carbonation towers",
            "CO₂ recyclé dans les colonnes de carbonatation",
            "QC.11.3.2",
            "qc11.recycled_co2",
        ),
        _kiln_fuels(11),
    ],
    "adipic_acid": [_usual("Adipic acid production", "Production d’acide adipique", "QC.13", "qc13.*")],
    "lead": [_usual("Lead production", "Production de plomb", "QC.14", "qc14.*")],
    "zinc": [_usual("Zinc production", "Production de zinc", "QC.15", "qc15.*")],
    "titanium_dioxide": [
        _possible(
            "Titanium dioxide, by the chloride process", "Dioxyde de titane, procédé au chlorure", "QC.31", "qc31.*"
        )
    ],
    "electricity_generation": [
        _usual(
            "Generating units",
            "Unités de production",
            "QC.16.3",
            "qc16.continuous_monitoring",
            "qc16.*carbon_content",
            "qc16.*heat_value",
            "qc16.*steam",
            "qc16.geothermal",
        ),
        _possible("Acid gas scrubbing", "Épuration des gaz acides", "QC.16.3.3", "qc16.acid_gas_scrubbing"),
        _possible("HFCs from cooling", "HFC des unités de refroidissement", "QC.16.5", "qc16.hfc_*"),
        _possible("Coal storage", "Entreposage du charbon", "QC.16.2", "qc16.coal_storage"),
    ],
    "electricity_trade": [
        _possible("Electricity imported", "Électricité importée", "QC.17.3.1", "qc17.import_*"),
        _possible("Electricity exported", "Électricité exportée", "QC.17.3.2", "qc17.export_*"),
    ],
    "gas_network": [
        _possible("Pneumatic devices and pumps", "Équipements et pompes pneumatiques", "QC.29.3.1", "qc29.pneumatic_*"),
        _usual("Leaks", "Fuites", "QC.29.3.7", "qc29.leaks"),
        _possible(
            "Pipes damaged by a third party", "Conduites endommagées par un tiers", "QC.29.3.9", "qc29.damaged_pipes"
        ),
        _possible("The rest of the protocol", "Le reste du protocole", "QC.29", "other.protocol_result"),
    ],
    "oil_and_gas": [
        _usual("Exploration and production", "Exploration et exploitation", "QC.33", "other.protocol_result")
    ],
    "fuel_distribution": [
        _usual("Fuels distributed", "Carburants et combustibles distribués", "QC.30", "qc30.*", "other.protocol_result")
    ],
}
# The others have no list above: methods given as data name them.
SECTOR_KEYS = (
    *SECTORS,
    *("landfill", "mining", "ferroalloys", "nickel_and_copper", "glass", "nitric_acid", "electricity_network", "other"),
)


def are_alternatives(method: str, other: str) -> bool:
    """Whether two methods can give the same emissions of a sector's process."""
    method, other = original_key(method), original_key(other)
    # A protocol that an edition adds is in no sector's list.
    is_added = not (find_method(method) and find_method(other))
    return (is_added and method.partition(".")[0] == other.partition(".")[0] != "qc1") or any(
        source.is_met_by(method) and source.is_met_by(other) for sources in SECTORS.values() for source in sources
    )


def sector_of(declaration: DeclarationFile) -> str:
    establishment = declaration.identity.get("establishment")
    return str(establishment.get("sector") or "") if isinstance(establishment, dict) else ""


def has_a_site(sector: str) -> bool:
    return sector not in _WITHOUT_A_SITE


def sources_of(declaration: DeclarationFile, edition: Edition) -> list[SectorSource]:
    sector = sector_of(declaration)
    if not sector or declaration.regime != GREENHOUSE_GASES:
        return []
    if ("sector", sector) not in edition.derived:
        listed = SECTORS.get(sector, [])
        edition.derived["sector", sector] = [*listed, *_named_by_methods(sector, edition, listed)]
    own = edition.derived["sector", sector]
    return [*own, _COMBUSTION] if own else []


def _named_by_methods(sector: str, edition: Edition, listed: list[SectorSource]) -> list[SectorSource]:
    """A method given as data names its sectors. Those of one numbered protocol are ways to declare one source."""
    found: dict[str, SectorSource] = {}
    for key in dict.fromkeys([*base_keys_with_sectors(edition.regime), *sorted(edition.methods)]):
        if (spec := spec_in(edition, key)) is None:
            continue
        need = spec.sectors.get(sector) or (spec.sectors.get(EVERY_SITE) if has_a_site(sector) else None)
        if need and not any(source.is_met_by(key) for source in listed):
            is_numbered = spec.protocol.startswith("QC")
            source = SectorSource(spec.title, spec.citation, (key,), need == "usual")
            if first := found.get(name := spec.protocol if is_numbered else key):
                label = spec.protocol_title or first.label
                source = SectorSource(label, spec.protocol, (*first.methods, key), first.usual or source.usual)
            found[name] = source
    return list(found.values())


def sources_to_consider(
    declaration: DeclarationFile, edition: Edition
) -> list[tuple[SectorSource, list[Method], bool]]:
    """Each with the methods that the edition offers for it, and whether the declaration has it."""
    offered = methods_in(edition)
    found = [
        (source, [m for m in offered if source.is_met_by(m.key)], _is_present(source, declaration))
        for source in sources_of(declaration, edition)
    ]
    return [item for item in found if item[1]]


def usual_protocols(declaration: DeclarationFile, edition: Edition) -> set[str]:
    return {
        "QC.1",
        *(method.protocol.number for _, methods, _ in sources_to_consider(declaration, edition) for method in methods),
    }


def check_usual_sources(workings: Workings, declaration: DeclarationFile, called_for: list[str]) -> None:
    """A breach has already named the absence of the methods `called_for`."""
    if str(workings.year) in workings.edition.listed("years_with_optional_protocols"):
        return
    # Loading every protocol is slow, so it waits until there is something to say.
    if any(
        source.usual and not _is_present(source, declaration) for source in sources_of(declaration, workings.edition)
    ):
        for source, methods, present in sources_to_consider(declaration, workings.edition):
            if source.usual and not present and not any(is_among(method.key, called_for) for method in methods):
                workings.warning("usual_source_absent", ABSENT.format(source=source.label), source.citation)


def _is_present(source: SectorSource, declaration: DeclarationFile) -> bool:
    return any(source.is_met_by(declared.method) for declared in declaration.sources)
