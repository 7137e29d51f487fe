"""The help pages. Each is written whole in each language, in `templates/help/<language>/`."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Topic:
    slug: str
    title: StrOrPromise
    summary: StrOrPromise


GATHER = Topic("gather", _("What to gather before starting"), _("Bills, readings and analyses to have at hand."))
GUIDES = [
    Topic("preparer", _("Preparer’s guide"), _("Say what the plant has, enter the year’s figures and pass them on.")),
    Topic("signatory", _("Signatory’s guide"), _("Read the declaration, send it back or sign it.")),
    Topic("read-only", _("Read-only guide"), _("Follow the declarations without changing them.")),
    Topic("administrator", _("Administrator’s guide"), _("Register your organization and give each person a role.")),
    Topic("verifier", _("Verifier’s guide"), _("From the mandate to the signed report.")),
    Topic("ministry", _("Guide for ministry staff"), _("Follow the campaign, review files and look after accounts.")),
]
TOPICS = {topic.slug: topic for topic in [GATHER, *GUIDES]}
