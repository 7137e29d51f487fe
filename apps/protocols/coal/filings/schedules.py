"""Schedules 2 and 3. The studies are attached, and the filer says where each item stands in them."""

from typing import Any

from apps.protocols.coal.filings.case import Document
from apps.protocols.engine import Group, Inputs, Scope, Text, Words


def _item(number: str, letter: str, en: str, fr: str) -> Words:
    return Words(Text(f"{number} ({letter}) {en}", f"{number} {letter}) {fr}"))


class FeasibilityStudy(Inputs):
    item_1a = _item(
        "1",
        "a",
        "Method of capture, preliminary design and preferred technology",
        "Méthode de captage, avant-projet de conception et technologie privilégiée",
    )
    item_1b = _item("1", "b", "Principal modifications to the unit", "Modifications majeures du groupe")
    item_1c = _item(
        "1", "c", "Equipment to be installed, modified or replaced", "Équipement à installer, à modifier ou à remplacer"
    )
    item_1d = _item(
        "1",
        "d",
        "Process flow diagrams, and mass and energy balances",
        "Schémas des processus, bilans massique et énergétique",
    )
    item_1e = _item("1", "e", "Auxiliary energy loads", "Charges énergétiques auxiliaires")
    item_1f = _item("1", "f", "Production capacity, with capture", "Capacité de production, avec le captage")
    item_1g = _item(
        "1", "g", "Gross electricity in a year, with capture", "Électricité brute annuelle, avec le captage"
    )
    item_1h = _item(
        "1",
        "h",
        "Rate of capture, and volume captured in a year and over the unit’s life",
        "Taux de captage et volume capté par année et pendant la durée de service",
    )
    item_1i = _item("1", "i", "Preliminary resource analysis", "Analyse préliminaire des ressources")
    item_1j = _item(
        "1", "j", "Space and access set aside, with site plans", "Espace et accès prévus, avec les plans du site"
    )
    item_1k = _item("1", "k", "Risks and obstacles to capture", "Risques et obstacles liés au captage")
    item_1l = _item("1", "l", "Approvals and permits for capture", "Autorisations et permis pour le captage")
    item_1m = _item("1", "m", "Potential suppliers for capture", "Fournisseurs potentiels pour le captage")
    item_2a = _item(
        "2",
        "a",
        "Preferred transport methods and routes, with maps and GIS files",
        "Méthodes de transport et routes privilégiées, avec parcours et fichiers SIG",
    )
    item_2b = _item(
        "2",
        "b",
        "Pumping stations, receipt and delivery points, and interconnects",
        "Stations de pompage, points de réception et de livraison, interconnexions",
    )
    item_2c = _item("2", "c", "Diameter of the pipeline", "Diamètre du pipeline")
    item_2d = _item(
        "2",
        "d",
        "Tankers and port infrastructure, if any",
        "Navires-citernes et infrastructure portuaire, le cas échéant",
    ).optional()
    item_2e = _item(
        "2",
        "e",
        "Risks and obstacles on each route, and how they are to be overcome",
        "Risques et obstacles sur chaque route, et moyens de les surmonter",
    )
    item_2f = _item("2", "f", "Approvals and permits for transportation", "Autorisations et permis pour le transport")
    item_2g = _item("2", "g", "Potential suppliers for transportation", "Fournisseurs potentiels pour le transport")
    item_3a = _item(
        "3",
        "a",
        "Volume stored in each year and over the unit’s life",
        "Volume séquestré par année et pendant la durée de service",
    )
    item_3b = _item(
        "3",
        "b",
        "Geological sites, their extent and a study of their capacity",
        "Sites géologiques, leur étendue et une étude de leur capacité",
    )
    item_3c = _item(
        "3",
        "c",
        "Requirements on the purity of the CO₂, and how they are to be met",
        "Exigences de pureté du CO₂ et façon de les respecter",
    )
    item_3d = _item(
        "3",
        "d",
        "Integrity of each site, its risks and their mitigation",
        "Intégrité de chaque site, ses risques et leur atténuation",
    )
    item_3e = _item(
        "3",
        "e",
        "Plan to measure the CO₂ stored and to monitor leaks",
        "Plan de mesure du CO₂ séquestré et de surveillance des fuites",
    )
    item_3f = _item(
        "3", "f", "Conflicting land uses, and their resolution", "Utilisations conflictuelles des terres et solutions"
    )
    item_3g = _item("3", "g", "Approvals and permits for storage", "Autorisations et permis pour la séquestration")
    item_3h = _item("3", "h", "Potential suppliers for storage", "Fournisseurs potentiels pour la séquestration")


class DesignStudy(Inputs):
    item_1a = _item(
        "1",
        "a",
        "Description of the project, with technical drawings",
        "Description du projet, avec les dessins techniques",
    )
    item_1b = _item(
        "1",
        "b",
        "Capital cost, its analysis and its margin of error",
        "Coûts du projet, leur analyse et leur marge d’erreur",
    )
    item_1c = _item("1", "c", "Safety review", "Évaluation de la sécurité")
    item_1d = _item("1", "d", "Risk assessment", "Évaluation des risques")
    item_1e = _item("1", "e", "Strategy to mitigate the risks", "Stratégie visant à limiter les risques")
    item_1f = _item("1", "f", "Construction plan and schedule", "Plan de construction et échéancier")
    item_1g = _item("1", "g", "Potential contractors", "Parties contractantes potentielles")
    item_1h = _item(
        "1",
        "h",
        "Authors of the study, their addresses and contributions",
        "Auteurs de l’étude, leurs adresses et leur contribution",
    )
    item_1i = _item(
        "1",
        "i",
        "Capture technology, and its integration with the unit",
        "Technologie de captage et son intégration au groupe",
    )
    item_1j = _item("1", "j", "Major equipment to be purchased", "Équipement majeur à acquérir")
    item_1k = _item(
        "1",
        "k",
        "Expected performance: capture, capacity, electricity, loads, availability and emissions",
        "Performance prévue : captage, capacité, électricité, charges, disponibilité et émissions",
    )
    item_1l = _item("1", "l", "Resource analysis", "Analyse des ressources")


def _is_satisfied(scope: Scope, requirement: str) -> bool:
    return bool(scope["satisfied"]) and requirement in scope["satisfied"].column("requirement")


def feasibility_study_field() -> Group[FeasibilityStudy]:
    label = Text(
        "Page or section of the technical study for each item of Schedule 2",
        "Page ou section de l’étude technique pour chaque élément de l’annexe 2",
    )
    return Group(label, FeasibilityStudy)


def design_study_field() -> Group[DesignStudy]:
    label = Text(
        "Page or section of the design study’s summary for each item of Schedule 3",
        "Page ou section du résumé de l’étude d’ingénierie pour chaque élément de l’annexe 3",
    )
    return Group(label, DesignStudy, when=lambda scope: _is_satisfied(scope, "design_study"))


def _proof(requirement: str, en: str, fr: str) -> Document:
    def needed(x: Any) -> bool:
        return _is_satisfied(x.scope, requirement)

    return Document(requirement, Text(en, fr), needed)


SCHEDULE_3 = (
    _proof(
        "design_study",
        "Summary of the front end engineering design study (Schedule 3, item 1)",
        "Résumé de l’étude d’ingénierie d’avant-projet détaillé (annexe 3, article 1)",
    ),
    _proof(
        "equipment",
        "Purchase orders and receipts for the major equipment (Schedule 3, item 2)",
        "Bons de commande et reçus de l’équipement majeur (annexe 3, article 2)",
    ),
    _proof(
        "contracts",
        "Declaration of each contract and its date, signed by all its parties (Schedule 3, item 3)",
        "Déclaration de chaque contrat et de sa date, signée par toutes ses parties (annexe 3, article 3)",
    ),
    _proof(
        "permits",
        "Permits and approvals obtained, or a statement that none is yet (Schedule 3, item 4)",
        "Autorisations et permis obtenus, ou mention qu’aucun ne l’est encore (annexe 3, article 4)",
    ),
    _proof(
        "capturing",
        "Signed declaration of the date of capture, transportation and storage (Schedule 3, item 5)",
        "Déclaration signée de la date du captage, du transport et de la séquestration (annexe 3, article 5)",
    ),
)
