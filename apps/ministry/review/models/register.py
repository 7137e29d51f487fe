from django.db import models


class Publication(models.Model):
    """A year that is in the public register."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    shows_imported = models.BooleanField()
    published_at = models.DateTimeField()

    class Meta:
        ordering = ["-year"]

    def __str__(self) -> str:
        return str(self.year)
