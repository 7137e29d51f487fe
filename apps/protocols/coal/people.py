"""Items 1 and 2 of Schedules 1 and 4: the unit, and who answers for it."""

from apps.protocols.coal.days import date_of
from apps.protocols.engine import Choice, Day, Flag, Inputs, Number, Text, Words, Workings, between, is_one_of

NAME = Text("Name", "Nom")
ADDRESS = Text("Civic address", "Adresse municipale")
PHONE = Text("Telephone", "Téléphone")
EMAIL = Text("Email address", "Adresse électronique")
FAX = Text("Fax", "Télécopieur")
UNIT = Text("Unit", "Groupe")
UNIT_NAME = Text("Name of the unit", "Nom du groupe")
PERSONS = Text("Responsible persons", "Personnes responsables")
CONTACTS = Text("Authorized official and contact person", "Agent autorisé et personne-ressource")
NOT_CONVERTED = Text(
    "A converted unit was commissioned, and converted, before {day}.",
    "Un groupe converti a été mis en service, et converti, avant le {day}.",
)


class UnitFacts(Inputs):
    name = Words(UNIT_NAME).optional()
    address = Words(Text("Civic address of the unit", "Adresse municipale du groupe")).optional()
    npri_id = Words(Text("NPRI number", "Numéro INRP")).optional()
    commissioned = Day(
        Text("Commissioning date", "Date de mise en service"),
        help=Text(
            "The day on which it began to produce electricity for sale to the grid; for a converted unit, with its "
            "former fuel.",
            "Le jour où il a commencé à produire de l’électricité pour la vente au réseau; pour un groupe converti, "
            "avec son ancien combustible.",
        ),
    )
    converted = Flag(
        Text(
            "Converted to coal from another fuel before June 23, 2010",
            "Converti d’un autre combustible au charbon avant le 23 juin 2010",
        )
    )
    capacity_mw = Number(
        Text("Production capacity", "Capacité de production"),
        "P",
        "MW",
        positive=True,
        plausible=between("1", "2000"),
        help=Text(
            "The maximum continuous rating last reported to the province or the system operator; failing that, the "
            "most produced for sale over two continuous hours.",
            "La puissance maximale continue déclarée le plus récemment à la province ou à l’opérateur du réseau; à "
            "défaut, la plus forte production destinée à la vente pendant deux heures continues.",
        ),
    )


class Person(Inputs):
    name = Words(NAME)
    address = Words(ADDRESS)
    role = Choice(
        Text("Role", "Qualité"),
        {
            "owner": Text("Owner", "Propriétaire"),
            "operator": Text("Operator", "Exploitant"),
            "both": Text("Owner and operator", "Propriétaire et exploitant"),
        },
    )
    share = Number(
        Text("Ownership interest", "Titre de participation"),
        unit="%",
        positive=True,
        when=is_one_of("role", "owner", "both"),
    )


class ResponsiblePerson(Person):
    reporting = Flag(Text("Sends the reports", "Transmet les rapports"))


class _OfUnit(Inputs):
    unit = Words(UNIT)


class PersonOfOtherUnit(_OfUnit, Person):
    pass


class Contact(Inputs):
    role = Choice(
        Text("Role", "Qualité"),
        {
            "official": Text("Authorized official", "Agent autorisé"),
            "contact": Text("Contact person", "Personne-ressource"),
        },
    )
    name = Words(NAME)
    title = Words(Text("Title", "Titre"))
    address = Words(ADDRESS)
    postal_address = Words(Text("Postal address, if different", "Adresse postale, si elle diffère")).optional()
    phone = Words(PHONE)
    email = Words(EMAIL).optional()
    fax = Words(FAX).optional()


def check_conversion(workings: Workings, unit: UnitFacts) -> None:
    before = date_of(workings.edition, "converted_before")
    if unit.converted and unit.commissioned >= before:
        workings.error("invalid_input", NOT_CONVERTED.format(day=before), "2 (1)", unit.at("converted"))
