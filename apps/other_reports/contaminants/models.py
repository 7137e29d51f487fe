from django.db import models
from django.utils.translation import gettext as _


class Switch(models.Model):
    """Whether emitters may declare air contaminants. With no row, they may not."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    is_on = models.BooleanField(default=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_contaminants_switch")]

    def __str__(self) -> str:
        return _("Air contaminants declaration")
