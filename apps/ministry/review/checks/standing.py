"""Checks on a filing's standing: what its verifiers did, and what its correction does."""

from collections.abc import Iterator
from decimal import Decimal

from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.greenhouse import greenhouse_result
from apps.ministry.review.checks.flags import Flag, Kind, percent
from apps.standing.standing import Standing
from apps.support.ui.dates import day_in_quebec, long_date
from apps.verification.models import Conclusion

OPINIONS: dict[str, Flag] = {
    Conclusion.NEGATIVE: Flag(
        Kind.NEGATIVE_VERIFICATION,
        Text("The verifier’s conclusion is negative.", "La conclusion du vérificateur est négative."),
    ),
    Conclusion.QUALIFIED: Flag(
        Kind.QUALIFIED_VERIFICATION,
        Text("The verifier’s conclusion has qualifications.", "La conclusion du vérificateur comporte des réserves."),
    ),
}
WITHHELD = Text(
    "{body} signed a verification report on {day}, which the emitter has not transmitted.",
    "{body} a signé le {day} un rapport de vérification que l’émetteur n’a pas transmis.",
)
ENDED = Text(
    "The mandate that {body} had accepted was ended. Reason: “{reason}”",
    "Le mandat accepté par {body} a pris fin. Motif : « {reason} »",
)
SUCCEEDED_BY = Text("{body} now has the mandate.", "Le mandat est maintenant confié à {body}.")
TOTAL_MOVED = Text(
    "The correction takes the total from {old} to {new} t CO₂e ({sign}{percent}%).",
    "La correction fait passer le total de {old} à {new} t éq. CO₂ ({sign}{percent} %).",
)
FROM_NOTHING = Text(
    "The correction takes the total from 0 to {new} t CO₂e.",
    "La correction fait passer le total de 0 à {new} t éq. CO₂.",
)
ERRORS = Text(
    "The errors corrected since the initial declaration come to {percent}% of it.",
    "Les erreurs corrigées depuis la déclaration initiale en représentent {percent} %.",
)
REPORTING_ENDED = Text(
    "Once accepted, this correction ends the duty to report for {years}.",
    "Une fois acceptée, cette correction met fin à l’obligation de déclarer pour {years}.",
)
VERIFICATION_ENDED = Text(
    "Once accepted, this correction ends the duty to be verified for {years}.",
    "Une fois acceptée, cette correction met fin à l’obligation de vérification pour {years}.",
)


def of_verification(standing: Standing) -> Iterator[Flag]:
    if standing.opinion in OPINIONS:
        yield OPINIONS[standing.opinion]
    for report in standing.engagement.withheld:
        day = day_in_quebec(report.signed_at)
        words = WITHHELD.format(body=report.mandate.body, day=Text(long_date(day, "en"), long_date(day, "fr")))
        yield Flag(Kind.WITHHELD_REPORT, words)
    present = standing.engagement.mandate
    successor = [SUCCEEDED_BY.format(body=present.body)] if present and present.is_accepted else []
    for mandate in standing.engagement.ended:
        words = ENDED.format(body=mandate.body, reason=mandate.closing_reason)
        yield Flag(Kind.BODY_CHANGED, Text.join([words, *successor], " "))


def of_correction(standing: Standing) -> Iterator[Flag]:
    for years, words in (
        (standing.reporting_ended, REPORTING_ENDED),
        (standing.verification_ended, VERIFICATION_ENDED),
    ):
        if years:
            yield Flag(Kind.DUTY_ENDED, words.format(years=_span(years)))
    if said := list(_size(standing)):
        yield Flag(Kind.LARGE_CORRECTION, Text.join(said, " "))


def _span(years: list[int]) -> Text:
    if len(years) > 2 and years[-1] - years[0] == len(years) - 1:
        return Text("{first} to {last}", "{first} à {last}").format(first=years[0], last=years[-1])
    return Text.join(years)


def _size(standing: Standing) -> Iterator[Text]:
    """Large is from the edition's percentage for section 6.7, whether or not that section applies to the emitter."""
    version = standing.in_force
    if version is None or version.corrects is None or standing.initial is None:
        return
    reviewed = standing.accepted if standing.accepted != version else None
    old, new = (Decimal(greenhouse_result(each).total_co2e) for each in (reviewed or standing.initial, version))
    limit = Decimal(content_of_version(version).edition.parameter("correction_error_percent"))
    size = version.summary["correction"]
    if new and not old:
        yield FROM_NOTHING.format(new=new)
    elif new != old and abs(new - old) * 100 >= old * limit:
        yield TOTAL_MOVED.format(
            old=old, new=new, sign="+" if new > old else "−", percent=percent(abs(new - old) / old)
        )
    elif size["error_percent"] and (size["must_verify"] or Decimal(size["error_percent"]) >= limit):
        yield ERRORS.format(percent=percent(Decimal(size["error_percent"]) / 100))
