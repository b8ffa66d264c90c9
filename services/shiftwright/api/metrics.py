"""Prometheus metrics, read from the store so that they cover every machine."""

from collections.abc import Iterator
from itertools import accumulate

from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from shiftwright.api.context import Service
from shiftwright.store.activity import backlog, read_counters
from shiftwright.store.leases import SOLVE_BUCKETS
from shiftwright.store.workers import live_workers


class StoreCollector(Collector):
    def __init__(self, service: Service) -> None:
        self._service = service

    def collect(self) -> Iterator[Metric]:
        with self._service.database.read() as connection:
            waiting = backlog(connection)
            workers = live_workers(connection, self._service.settings.lease_seconds)
            counters = read_counters(connection)
        gauges = [
            ("queue_depth", "Jobs and scenarios that wait", waiting.queued),
            (
                "queue_age_seconds",
                "How long the oldest unstarted job or batch has waited",
                waiting.oldest_seconds,
            ),
            ("running_jobs", "Jobs and scenarios that workers hold", waiting.running),
            ("workers", "Live workers", len(workers)),
            ("worker_slots", "Solves that live workers can run at once", sum(w.slots for w in workers)),
            ("broker_up", "1 if the broker answers", self._service.broker.is_up()),
        ]
        for name, meaning, value in gauges:
            yield GaugeMetricFamily(f"shiftwright_{name}", meaning, value)

        ended = CounterMetricFamily(
            "shiftwright_jobs_ended", "Jobs and scenarios that ended", labels=["state"]
        )
        for state in ("done", "failed", "cancelled"):
            ended.add_metric([state], counters.get(f"ended:{state}", 0))
        yield ended
        retries = counters.get("retries", 0)
        yield CounterMetricFamily("shiftwright_retries", "Jobs queued again after a lost try", retries)
        solves = accumulate(counters.get(f"solves:{top}", 0) for top in SOLVE_BUCKETS)
        yield HistogramMetricFamily(
            "shiftwright_solve_seconds",
            "Time to solve and check a job",
            buckets=list(zip(map(floatToGoString, SOLVE_BUCKETS), solves, strict=True)),
            sum_value=counters.get("solve_seconds", 0),
        )
