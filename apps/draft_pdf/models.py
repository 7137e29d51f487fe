from django.db import models

from apps.declarations.models import Draft


class DraftPdf(models.Model):
    """The latest PDF asked for, in one language. It goes with its draft, so it stays out of the permanent store."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="+")
    language = models.CharField(max_length=2)
    asked_at = models.DateTimeField()
    started_at = models.DateTimeField(null=True, blank=True)
    failed = models.BooleanField(default=False)
    # That of the content that the PDF shows; empty until it is made.
    sha256 = models.CharField(max_length=64, blank=True)
    pdf = models.BinaryField(default=b"")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draft", "language"], name="one_draft_pdf_in_a_language")]

    @property
    def is_waiting(self) -> bool:
        return not self.sha256 and not self.failed
