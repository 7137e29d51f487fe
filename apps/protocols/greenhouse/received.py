"""Gas received from another operator (section 1). It is reported, and changes no total."""

from collections.abc import Iterable

from apps.protocols.engine import Choice, Inputs, Number, Table, Text, Words, Workings, bare, rows_of
from apps.protocols.greenhouse.captured import Operation, npri_field
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.greenhouse.result import OPERATIONS, Transfer

RECEIVED = "received"
USES = {key: label for key, label in OPERATIONS.items() if key != "captured"}


class Receipt(Inputs):
    site = Words(Text("Establishment that sent it", "Établissement qui l’a envoyé"))
    npri_id = npri_field().optional()
    gas = Choice(Text("Gas", "Gaz"), rows_of(SCHEDULE), default="CO2")
    tonnes = Number(Text("Quantity", "Quantité"), "", "t", of=lambda row: row["gas"] or "")
    operation = Choice(Text("What was done with it", "Ce qui en a été fait"), USES).optional()


class Received(Inputs):
    received = Table(
        Text("Gas received from another operator", "Gaz reçu d’un autre exploitant"),
        Receipt,
        required=False,
        when=lambda scope: "operations_with_a_duty" in scope.edition.rules,
        help=Text(
            "Enter it here only, even if you then store or re-use it: it is not taken off your emissions. Any of it "
            "that you release is a source of emissions.",
            "Saisissez-le ici seulement, même si vous le stockez ou le valorisez ensuite : il n’est pas soustrait de "
            "vos émissions. Ce que vous en rejetez est une source d’émission.",
        ),
    )


def sent_by(captured: Iterable[Operation]) -> list[Transfer]:
    return [
        Transfer(direction="sent", site=row.site, npri_id=row.npri_id or "", gas=row.gas, tonnes=bare(row.tonnes))
        for row in captured
        if row.operation == "transferred"
    ]


def transfers_of(workings: Workings, sections: Received, captured: list[Operation]) -> list[Transfer]:
    """What left for another establishment, then what came from one."""
    is_sound = not any(found.field == RECEIVED and found.blocks for found in workings.all())
    received = [
        Transfer(direction="received", site=row.site, npri_id=row.npri_id or "", gas=row.gas, tonnes=bare(row.tonnes))
        for row in (sections.received if is_sound else ())
    ]
    return [transfer for transfer in sent_by(captured) + received if transfer.tonnes]


def operations_of(captured: Iterable[str], transfers: list[Transfer]) -> list[str]:
    """What was done with a gas in the year, as the edition's rule on duties names it."""
    done = {*captured}
    return [
        *(key for key in OPERATIONS if key in done),
        *[RECEIVED] * any(transfer.direction == RECEIVED for transfer in transfers),
    ]
