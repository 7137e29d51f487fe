"""What a unit's annual report holds besides its sources (Schedule 4)."""

from apps.protocols.coal import people
from apps.protocols.coal.status import EFFECTS
from apps.protocols.engine import Choice, Day, Flag, Group, Inputs, Number, Table, Text, Words, between, is_one_of
from apps.protocols.greenhouse.result import OPERATIONS

FIRST_DAY = Text("First day", "Premier jour")
LAST_DAY = Text("Last day", "Dernier jour")
OPINIONS = {"yes": Text("Yes", "Oui"), "no": Text("No", "Non")}


def schedule_4(item: str) -> str:
    return f"Sch./ann. 4, {item}"


class Unit(people.UnitFacts):
    registration_number = Words(Text("Registration number", "Numéro d’enregistrement")).optional()


class Period(Inputs):
    start = Day(Text("First day of the period", "Premier jour de la période")).optional()
    end = Day(Text("Last day of the period", "Dernier jour de la période")).optional()


class Authorization(Inputs):
    effect = Choice(Text("Effect", "Effet"), EFFECTS)
    start = Day(FIRST_DAY)
    end = Day(LAST_DAY).optional()
    reference = Words(Text("Application", "Demande")).optional()


class Electricity(Inputs):
    gross_gwh = Number(
        Text("Gross electricity produced by the unit", "Quantité brute d’électricité produite par le groupe"),
        "G_{brute}",
        "GWh",
        help=Text(
            "In the period that the report covers, metered at the generators’ terminals.",
            "Pendant la période visée par le rapport, mesurée aux bornes des générateurs.",
        ),
    )
    auxiliary_gwh = Number(
        Text("Auxiliary electricity attributed to the unit", "Électricité auxiliaire attribuée au groupe"),
        "G_{aux}",
        "GWh",
        help=Text(
            "Used by the plant to generate electricity and to separate CO₂, but not to pressurize it. From 2018, "
            "only what the unit itself produced.",
            "Utilisée par la centrale pour produire de l’électricité et séparer le CO₂, mais non pour le "
            "pressuriser. Depuis 2018, seulement celle que le groupe a produite.",
        ),
    )
    rest_of_year_gwh = Number(
        Text("Net electricity produced in the rest of the year", "Électricité nette produite le reste de l’année"),
        "G_r",
        "GWh",
        help=Text(
            "Only for an old unit whose report covers part of the year: it settles the capacity factor.",
            "Seulement pour un groupe en fin de vie utile dont le rapport vise une partie de l’année : elle sert au "
            "facteur de capacité.",
        ),
    ).optional()
    hours = Number(
        Text("Hours in which the unit produced electricity", "Heures de production d’électricité du groupe"),
        unit="h",
        expected=schedule_4("4 (a)"),
    ).optional()
    plant_gross_gwh = Number(
        Text("Gross electricity of all the plant’s units", "Électricité brute de tous les groupes de la centrale"),
        unit="GWh",
        expected=schedule_4("3 (b) (iii)"),
    ).optional()
    plant_auxiliary_gwh = Number(
        Text("Auxiliary electricity of the whole plant", "Électricité auxiliaire de toute la centrale"),
        unit="GWh",
        expected=schedule_4("3 (b) (iv)"),
    ).optional()
    substituted_capacity_mw = Number(
        Text("Production capacity of the substituted unit", "Capacité de production du groupe substitutif"),
        unit="MW",
        positive=True,
        plausible=between("1", "2000"),
        help=Text(
            "Only if another unit bears the limit instead of this one.",
            "Seulement si un autre groupe est soumis à la limite à la place de celui-ci.",
        ),
    ).optional()
    attribution = Choice(
        Text("Method of attributing auxiliary electricity", "Méthode d’attribution de l’électricité auxiliaire"),
        {
            "first": Text("Used for the first time", "Utilisée pour la première fois"),
            "same": Text("The same as last year", "La même que l’an dernier"),
            "units_changed": Text(
                "Changed: a unit of the plant stopped or was added",
                "Modifiée : un groupe de la centrale a cessé de produire ou a été ajouté",
            ),
            "capture_added": Text(
                "Changed: a capture system was integrated", "Modifiée : un système de captage a été intégré"
            ),
        },
        expected=schedule_4("3 (b) (v)"),
    ).optional()
    attribution_method = Words(
        Text(
            "Description of the method, and why it is appropriate",
            "Description de la méthode et de ce qui la rend appropriée",
        ),
        long=True,
        when=is_one_of("attribution", "first", "units_changed", "capture_added"),
    )


class Captured(Inputs):
    operation = Choice(Text("Operation", "Opération"), OPERATIONS | {"stored": Text("Stored", "Séquestration")})
    tonnes = Number(Text("CO₂", "CO₂"), "CO_2", "t", of="CO2")
    site = Words(Text("Site", "Lieu"))
    contact = Words(Text("Its contact details", "Ses coordonnées")).optional()
    biomass = Flag(Text("From biomass", "Issu de la biomasse"))


class Device(Inputs):
    name = Words(Text("Device", "Instrument"))
    calibrated = Day(Text("Last calibration", "Dernier étalonnage"))
    previous = Day(Text("Calibration before it", "Étalonnage précédent")).optional()
    interval_months = Number(
        Text("Manufacturer’s interval, in months", "Intervalle du fabricant, en mois"),
        whole=True,
        positive=True,
        plausible=between("1", "120"),
    ).optional()
    margin = Number(Text("Margin of error", "Marge d’erreur"), unit="%")


class Replacement(Inputs):
    start = Day(FIRST_DAY)
    end = Day(LAST_DAY)
    data = Choice(
        Text("Data that was missing", "Données manquantes"),
        {
            "analysis": Text("A fuel’s analysis", "L’analyse d’un combustible"),
            "monitoring": Text("Continuous monitoring data", "Des données de mesure en continu"),
            "other": Text("Other data", "D’autres données"),
        },
    )
    element = Words(Text("Element of the formula", "Variable de la formule"))
    reason = Words(
        Text(
            "Why it was not obtained, and why that was beyond your control",
            "Pourquoi elle n’a pas été obtenue, et en quoi cela était indépendant de votre volonté",
        ),
        long=True,
    )
    value = Words(Text("Value determined, with its unit", "Valeur établie, avec son unité"))
    method = Words(Text("Data and method used", "Données et méthode utilisées"), long=True)
    basis = Words(
        Text("Why the periods used as a basis were chosen", "Justification des périodes ayant servi de base"),
        long=True,
        when=is_one_of("data", "analysis"),
    )


class Auditor(Inputs):
    name = Words(Text("Auditor’s name", "Nom du vérificateur"))
    address = Words(Text("Auditor’s civic address", "Adresse municipale du vérificateur"))
    phone = Words(Text("Auditor’s telephone", "Téléphone du vérificateur"))
    email = Words(Text("Auditor’s email address", "Adresse électronique du vérificateur")).optional()
    fax = Words(Text("Auditor’s fax", "Télécopieur du vérificateur")).optional()
    qualifications = Words(Text("Auditor’s qualifications", "Titres de compétence du vérificateur"), long=True)
    independent = Flag(
        Text(
            "The auditor is independent of the responsible person",
            "Le vérificateur est indépendant de la personne responsable",
        )
    )
    procedures = Words(
        Text("Procedures that the auditor followed", "Procédures utilisées par le vérificateur"), long=True
    )
    manual_followed = Choice(
        Text(
            "In the auditor’s opinion, the quality manual was complied with",
            "De l’avis du vérificateur, le manuel de la qualité a été respecté",
        ),
        OPINIONS,
    )
    method_followed = Choice(
        Text(
            "In the auditor’s opinion, the Reference Method and its specifications were met",
            "De l’avis du vérificateur, la Méthode de référence et ses spécifications ont été respectées",
        ),
        OPINIONS,
    )
    manual_updated = Choice(
        Text(
            "In the auditor’s opinion, the quality manual was updated",
            "De l’avis du vérificateur, le manuel de la qualité a été mis à jour",
        ),
        OPINIONS,
    )


class Known(Inputs):
    """What the service knows from the registration and the decisions."""

    unit = Group(people.UNIT, Unit)
    period = Group(Text("Period", "Période"), Period)
    authorizations = Table(
        Text("Effects of granted applications", "Effets des demandes accordées"), Authorization, required=False
    )
    responsible_persons = Table(people.PERSONS, people.ResponsiblePerson, required=False)
    contacts = Table(people.CONTACTS, people.Contact, required=False)
    other_units = Table(
        Text(
            "Responsible persons of the plant’s other units", "Personnes responsables des autres groupes de la centrale"
        ),
        people.PersonOfOtherUnit,
        required=False,
    )


class Typed(Inputs):
    electricity = Group(Text("Electricity", "Électricité"), Electricity)
    gasification = Flag(
        Text(
            "A coal gasification system with a responsible person in common fuels the unit",
            "Un système de gazéification du charbon ayant une personne responsable en commun alimente le groupe",
        )
    )
    captured = Table(
        Text("CO₂ captured", "CO₂ capté"),
        Captured,
        required=False,
        help=Text(
            "Measured directly. Enter each tonne once, under the last thing done with it. Stored means captured, "
            "transported and stored as the law requires, and not released.",
            "Mesuré directement. Saisissez chaque tonne une seule fois, sous sa dernière opération. Le CO₂ séquestré "
            "est capté, transporté et séquestré conformément aux règles de droit, sans être rejeté.",
        ),
    )
    devices = Table(
        Text("Measuring devices", "Instruments de mesure"),
        Device,
        required=False,
        help=Text(
            "Other than the monitoring system and meters under the Electricity and Gas Inspection Act.",
            "Sauf le système de mesure en continu et les compteurs visés par la Loi sur l’inspection de "
            "l’électricité et du gaz.",
        ),
    )
    replacements = Table(Text("Replacement data", "Données de remplacement"), Replacement, required=False)
    audited = Flag(
        Text(
            "A continuous monitoring system is used, and was audited",
            "Un système de mesure en continu est utilisé et a été vérifié",
        )
    )
    auditor = Group(
        Text("Auditor’s report (Schedule 6)", "Rapport du vérificateur (annexe 6)"),
        Auditor,
        when=is_one_of("audited", True),
    )


class Sections(Known, Typed):
    pass
