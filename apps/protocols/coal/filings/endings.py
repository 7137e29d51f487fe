"""Notices that a substitution or a deferral ceases to have effect (subsections 5 (6) and 6 (8))."""

from datetime import date

from apps.protocols.coal.days import year_end
from apps.protocols.coal.filings.case import Case, Kind
from apps.protocols.coal.filings.register import Grant, earliest
from apps.protocols.engine import Choice, Day, Inputs, Text, is_one_of

GROUND = Text("Reason", "Motif")
WISH = {"wish": Text("We no longer wish it to have effect", "Nous ne souhaitons plus nous en prévaloir")}
SUMMARY = Text(
    "A change of owners or of capacity needs only its notice of change.",
    "Un changement de propriétaires ou de capacité n’exige que son avis de modification.",
)


class SubstitutionEnd(Inputs):
    ground = Choice(
        GROUND,
        WISH
        | {
            "other_fuel": Text(
                "The substituted unit produced electricity from a fossil fuel without coal",
                "Le groupe substitutif a produit de l’électricité à partir d’un combustible fossile sans charbon",
            )
        },
    )
    happened_on = Day(
        Text("Date on which it first did", "Date à laquelle il l’a fait pour la première fois"),
        when=is_one_of("ground", "other_fuel"),
    )


class DeferralEnd(Inputs):
    ground = Choice(
        GROUND,
        WISH
        | {
            "not_shut_down": Text(
                "The unit was still producing on the January 1 after the application",
                "Le groupe produisait encore le 1er janvier suivant la demande",
            ),
            "restarted": Text(
                "The shut-down unit produced electricity again", "Le groupe mis en arrêt a recommencé à produire"
            ),
        },
    )
    happened_on = Day(
        Text("Date on which it started again", "Date de la reprise"), when=is_one_of("ground", "restarted")
    )


def ended_by_notice(grant: Grant) -> date | None:
    return earliest(grant.last_day, *(_last_day(grant, notice) for notice in grant.following(f"{grant.kind}_end")))


def _last_day(grant: Grant, notice: Grant) -> date:
    if notice.inputs.ground == "wish":
        return year_end(notice.made_on.year)
    if notice.inputs.ground == "not_shut_down":
        return year_end(grant.made_on.year)
    return year_end(notice.inputs.happened_on.year - 1)


def _check(case: Case, x: SubstitutionEnd | DeferralEnd) -> None:
    if x.scope["happened_on"]:
        case.require_past(x, "happened_on")


KINDS = (
    Kind(
        "substitution_end",
        Text("Notice that a substitution ends", "Avis de fin d’une substitution"),
        SUMMARY,
        "5 (6)",
        SubstitutionEnd,
        _check,
        follows="substitution",
    ),
    Kind(
        "deferral_end",
        Text("Notice that a deferral ends", "Avis de fin d’une application différée"),
        SUMMARY,
        "6 (8)",
        DeferralEnd,
        _check,
        follows="deferral",
    ),
)
