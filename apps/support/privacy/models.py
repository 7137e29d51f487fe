from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.common.text import current_language
from apps.support.accounts.models import User


class Notice(models.Model):
    """The operating body's privacy notice. There is one row, and the audit trail keeps its earlier words."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    summary_fr = models.TextField(_("summary in French"), max_length=600)
    text_fr = models.TextField(_("full notice in French"), max_length=30_000)
    summary_en = models.TextField(_("summary in English"), max_length=600)
    text_en = models.TextField(_("full notice in English"), max_length=30_000)
    published_at = models.DateTimeField()

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_privacy_notice")]

    def __str__(self) -> str:
        return str(_("Privacy notice"))

    @property
    def summary(self) -> str:
        return getattr(self, f"summary_{current_language()}")

    @property
    def parts(self) -> list[tuple[bool, str]]:
        """Each line of the full notice, and whether it is a heading."""
        lines = filter(None, map(str.strip, getattr(self, f"text_{current_language()}").splitlines()))
        return [
            (True, line.lstrip("# ")) if line.startswith("#") else (False, line) for line in lines if line.strip("#")
        ]


class Anonymization(models.Model):
    """Marks an account that no longer says whose it was, and so can never be opened again."""

    user = models.OneToOneField(User, models.PROTECT, primary_key=True, related_name="+")
    at = models.DateTimeField()
