"""Every figure is read from the database or the broker when it is asked for, so any web process gives the same."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime

from django.db import Error
from django.db.models import Count, Min, Q, Sum
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric

from apps.declarations.models import SealedCopy
from apps.support.accounts.models import AuditEvent
from apps.support.background.backlog import BrokerDownError, waiting_messages
from apps.support.background.models import OutgoingMail
from apps.support.operations.models import FailureCount, LastScheduledRun, UnchainedEvent
from apps.support.operations.sealed_kinds import SEALED_KINDS
from apps.support.sealing.metrics import seal_metrics


@dataclass
class Metrics:
    now: datetime

    def collect(self) -> Iterator[Metric]:
        for name, read in {"database": self._from_database, "broker": self._from_broker}.items():
            try:
                found, is_up = list(read()), True
            except (Error, BrokerDownError):
                found, is_up = [], False
            yield GaugeMetricFamily(f"qc_{name}_up", f"Whether the {name} answers", value=is_up)
            yield from found

    def _from_database(self) -> Iterator[Metric]:
        owed = {
            kind.name: kind.unsealed().aggregate(count=Count("pk"), oldest=Min(kind.signed_at)) for kind in SEALED_KINDS
        }
        owed["mail"] = OutgoingMail.objects.filter(next_attempt_at__isnull=False).aggregate(
            count=Count("pk"), oldest=Min("created_at")
        )
        unchained = AuditEvent.objects.filter(pk__in=UnchainedEvent.objects.values("pk"))
        owed["audit entry"] = unchained.aggregate(count=Count("pk"), oldest=Min("at"))
        counts = {name: work["count"] for name, work in owed.items()}
        yield _gauges("qc_pending", "Documents to seal, mail to send and entries to chain", "work", counts)
        ages = {name: self._age(work["oldest"]) for name, work in owed.items()}
        yield _gauges("qc_pending_age_seconds", "How long the oldest has waited", "work", ages)

        if last := LastScheduledRun.objects.first():
            words = "Time since a worker last ran a scheduled task"
            yield GaugeMetricFamily("qc_pulse_age_seconds", words, value=self._age(last.ran_at))
        failures = CounterMetricFamily("qc_failures", "Server errors and failed tasks", labels=["kind", "place"])
        for counter in FailureCount.objects.order_by("kind", "place"):
            failures.add_metric([counter.kind, counter.place], counter.count)
        yield failures

        mail = OutgoingMail.objects.aggregate(
            tried=Sum("attempts", default=0),
            sent=Count("sent_at"),
            given_up=Count("pk", filter=Q(sent_at=None, next_attempt_at=None, is_refused=False)),
            refused=Count("pk", filter=Q(is_refused=True)),
        )
        failed = mail["tried"] - mail["sent"] - mail["refused"]
        yield CounterMetricFamily("qc_mail_failures", "Failed attempts to send", value=failed)
        yield CounterMetricFamily("qc_mail_refused", "Messages refused for good", value=mail["refused"])
        yield CounterMetricFamily("qc_mail_given_up", "Messages that never left", value=mail["given_up"])
        differing = SealedCopy.objects.exclude(differences=[]).count()
        yield CounterMetricFamily("qc_recomputed_differently", "Submissions flagged when sealed", value=differing)
        yield from seal_metrics(self.now)

    def _from_broker(self) -> Iterator[Metric]:
        queues, now = waiting_messages(), self.now.timestamp()
        lengths = {name: len(messages) for name, messages in queues.items()}
        yield _gauges("qc_queue_length", "Tasks waiting for a worker", "queue", lengths)
        ages = {
            name: max([0, *(now - message.sent_at for message in messages if message.sent_at)])
            for name, messages in queues.items()
        }
        yield _gauges("qc_queue_age_seconds", "How long the oldest task has waited", "queue", ages)

    def _age(self, moment: datetime | None) -> float:
        return max(0, (self.now - moment).total_seconds()) if moment else 0


def _gauges(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
