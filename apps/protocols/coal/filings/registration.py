"""Section 4 and Schedule 1."""

from datetime import date
from decimal import Decimal

from apps.common.folding import fold
from apps.protocols.coal import people
from apps.protocols.coal.days import date_of, days_after
from apps.protocols.coal.filings.case import Case, Kind
from apps.protocols.coal.filings.register import Facts
from apps.protocols.coal.status import STATUSES, Life
from apps.protocols.engine import Choice, Day, Group, Inputs, Table, Text, Words
from apps.protocols.engine.results import Item

PROVINCES = {
    "AB": Text("Alberta", "Alberta"),
    "BC": Text("British Columbia", "Colombie-Britannique"),
    "MB": Text("Manitoba", "Manitoba"),
    "NB": Text("New Brunswick", "Nouveau-Brunswick"),
    "NL": Text("Newfoundland and Labrador", "Terre-Neuve-et-Labrador"),
    "NS": Text("Nova Scotia", "Nouvelle-Écosse"),
    "NT": Text("Northwest Territories", "Territoires du Nord-Ouest"),
    "NU": Text("Nunavut", "Nunavut"),
    "ON": Text("Ontario", "Ontario"),
    "PE": Text("Prince Edward Island", "Île-du-Prince-Édouard"),
    "QC": Text("Québec", "Québec"),
    "SK": Text("Saskatchewan", "Saskatchewan"),
    "YT": Text("Yukon", "Yukon"),
}
SCHEDULE_1 = "Sch./ann. 1"
SHARES = Text(
    "The owners’ interests add up to 100% (entered: {total}%).",
    "Les titres de participation des propriétaires totalisent 100 % (somme saisie : {total} %).",
)
ONE_SENDER = Text("One responsible person sends the reports.", "Une seule personne responsable transmet les rapports.")
OFFICIAL = Text("An authorized official is named.", "Un agent autorisé est désigné.")


class RegisteredUnit(people.UnitFacts):
    name = Words(people.UNIT_NAME)
    province = Choice(Text("Province", "Province"), PROVINCES)


class Registration(Inputs):
    unit = Group(people.UNIT, RegisteredUnit)
    responsible_persons = Table(
        people.PERSONS,
        people.ResponsiblePerson,
        unique=("name",),
        help=Text(
            "Each owner and operator. Write an owner’s name the same way for all of its units.",
            "Chaque propriétaire et exploitant. Écrivez le nom d’un propriétaire de la même façon pour tous ses "
            "groupes.",
        ),
    )
    contacts = Table(people.CONTACTS, people.Contact)
    records_address = Words(
        Text(
            "Where records are kept, if not at the principal place of business",
            "Lieu de conservation des dossiers, s’il diffère de l’établissement principal",
        )
    ).optional()

    def facts(self, since: date) -> Facts:
        owners: dict[str, Decimal] = {}
        for person in self.responsible_persons:
            if person.role != "operator":
                owners[fold(person.name)] = owners.get(fold(person.name), 0) + person.share
        unit = self.unit
        return Facts(since, unit.commissioned, unit.converted, Decimal(unit.capacity_mw), unit.province, owners)


class _Dated(Inputs):
    changed_on = Day(Text("Date of the change", "Date de la modification"))


class Change(_Dated, Registration):
    pass


class Decommissioning(Inputs):
    decommissioned_on = Day(Text("Date of the decommissioning", "Date de la mise hors service"))


def _check_details(case: Case, x: Registration) -> Life:
    people.check_conversion(case, x.unit)
    total = sum(x.facts(case.today).owners.values(), Decimal(0))
    case.require(total == 100, SHARES.format(total=total), SCHEDULE_1, x.at("responsible_persons"))
    case.require(
        sum(person.reporting for person in x.responsible_persons) == 1,
        ONE_SENDER,
        SCHEDULE_1,
        x.at("responsible_persons"),
    )
    case.require("official" in x.contacts.column("role"), OFFICIAL, SCHEDULE_1, x.at("contacts"))
    life = Life(case.edition, x.unit.commissioned, x.unit.converted)
    case.derived += [
        Item(Text("End of useful life", "Fin de la vie utile"), Text.of(life.end), citation="2 (1)"),
        Item(Text("Status", "Statut"), STATUSES[life.status_on(case.today)], citation="2 (1)"),
    ]
    return life


def _check_registration(case: Case, x: Registration) -> None:
    life = _check_details(case, x)
    if life.status_on(life.commissioned) == "new":
        case.due_on = days_after(life.commissioned, case.edition, "coal.registration_days")
    elif not case.edition.applies("coal.only_new_units_register"):
        case.due_on = date_of(case.edition, "registration")


def _check_change(case: Case, x: Change) -> None:
    _check_details(case, x)
    case.require_past(x, "changed_on")
    case.due_on = days_after(x.changed_on, case.edition, "coal.registration_days")


def _check_decommissioning(case: Case, x: Decommissioning) -> None:
    case.require_past(x, "decommissioned_on")
    commissioned = case.unit.history[-1].commissioned
    after = Text("It comes after the commissioning.", "Elle est postérieure à la mise en service.")
    case.require(x.decommissioned_on >= commissioned, after, "4 (3)", x.at("decommissioned_on"))
    case.due_on = days_after(x.decommissioned_on, case.edition, "coal.registration_days")


KINDS = (
    Kind(
        "registration",
        Text("Registration report", "Rapport d’enregistrement"),
        Text(
            "A new unit is registered within 30 days of its commissioning. Any unit needs its number to report or "
            "apply.",
            "Un groupe nouveau est enregistré dans les trente jours de sa mise en service. Tout groupe a besoin de "
            "son numéro pour faire un rapport ou une demande.",
        ),
        "4 (1)",
        Registration,
        _check_registration,
    ),
    Kind(
        "change",
        Text("Notice of change", "Avis de modification"),
        Text(
            "Within 30 days of any change to the registered information.",
            "Dans les trente jours de toute modification des renseignements enregistrés.",
        ),
        "4 (3)",
        Change,
        _check_change,
    ),
    Kind(
        "decommissioning",
        Text("Notice of decommissioning", "Avis de mise hors service"),
        Text("Within 30 days of the decommissioning.", "Dans les trente jours de la mise hors service."),
        "4 (3)",
        Decommissioning,
        _check_decommissioning,
    ),
)
