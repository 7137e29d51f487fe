"""What stands between a draft and its signature."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.facilities.identity import missing_identity
from apps.facilities.selectors import operator_for
from apps.support.method_forms.like_findings import merge_alike


@dataclass(frozen=True)
class Blocker:
    task: str
    message: str
    url: str


def blockers(declaration: Declaration, content: Content) -> list[Blocker]:
    establishment, findings = declaration.establishment, content.result.findings
    operator = operator_for(establishment, declaration.year)
    missing = missing_identity(establishment, declaration.year)
    errors = len(merge_alike(finding for finding in findings if finding.severity == "error"))
    unjustified = len({(each.source_id, each.code) for each in findings if each.severity == "breach" and each.blocks})
    homeless = [entry.source.name for entry in content.entries if not entry.installation_name]
    notice = content.correction.notice if content.correction else {}
    place = establishment.get_absolute_url()

    def page(name: str) -> str:
        return reverse(f"declarations:{name}", args=[declaration.pk])

    checks = [
        (
            operator is not None and not operator.is_approved,
            "identity",
            _("The ministry has not yet approved the operator."),
            place,
        ),
        (
            missing,
            "identity",
            _("The establishment’s description lacks: %(items)s.") % {"items": ", ".join(missing)},
            place,
        ),
        (
            len(content.installation_names) > 1 and homeless,
            "sources",
            _("Each installation’s data must be told apart. Choose the installation of: %(names)s.")
            % {"names": ", ".join(homeless)},
            page("sources"),
        ),
        (
            errors,
            "findings",
            ngettext("%(count)s error must be mended.", "%(count)s errors must be mended.", errors) % {"count": errors},
            page("findings"),
        ),
        (
            unjustified,
            "findings",
            ngettext("%(count)s breach needs a justification.", "%(count)s breaches need a justification.", unjustified)
            % {"count": unjustified},
            page("findings"),
        ),
        (
            content.correction and not (notice.get("differences") and notice.get("circumstances")),
            "notice",
            _("The notice of correction is not complete."),
            page("correction"),
        ),
        *(
            (True, "regime", str(message), declaration.get_absolute_url())
            for message in content.regime.blockers(declaration, content.file, content.result)
        ),
    ]
    return [Blocker(task, message, url) for holds, task, message, url in checks if holds]
