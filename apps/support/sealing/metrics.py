from collections.abc import Iterator
from datetime import datetime

from prometheus_client.core import GaugeMetricFamily, Metric

from apps.support.sealing.keys import present_key
from apps.support.sealing.models import SealedFile


def seal_metrics(now: datetime) -> Iterator[Metric]:
    key = present_key()
    left = (key.certificate.not_valid_after_utc - now).total_seconds() if key else 0
    yield GaugeMetricFamily("qc_seal_certificate_seconds", "Time left to the seal's certificate", value=left)
    words = "Sealed PDFs that other software will stop accepting within 90 days"
    yield GaugeMetricFamily("qc_seals_lapsing", words, value=SealedFile.objects.about_to_lapse(now).count())
