"""A batch: its progress, plots and table, and two of its scenarios side by side."""

from dataclasses import dataclass

from flask import Blueprint, request, url_for
from sqlalchemy import Connection
from werkzeug import Response

from shiftwright.api.context import service
from shiftwright.dashboard.pages.jobs import Answer
from shiftwright.dashboard.pages.overview import STATUSES
from shiftwright.dashboard.pictures.comparison import compare
from shiftwright.dashboard.pictures.sweep import Plot, bins_for
from shiftwright.dashboard.web import Pager, go_on, index_argument, page
from shiftwright.dashboard.words import axis_value
from shiftwright.store import batches, reads
from shiftwright.store.charts import sums_by_status, tally
from shiftwright.store.records import STATES, Job, scenario_id
from shiftwright.store.scenarios import SORTS, list_scenarios
from shiftwright.store.workers import live_workers
from shiftwright.sweeps.batch import Axis, Batch

blueprint = Blueprint("batches", __name__, url_prefix="/batches/<batch_id>")

ROWS_ON_VIEW = 25
MOST_CHOICES = 1000


@dataclass(frozen=True)
class Cut:
    """The axes that the reader plots, and the value at which each of the others is held."""

    axes: list[Axis]
    across: Axis
    down: Axis | None
    fixed: list[tuple[Axis, int]]

    @classmethod
    def asked(cls, batch: Batch) -> "Cut | None":
        if not (axes := [axis for axis in batch.axes.values() if len(axis.values) > 1]):
            return None
        # By default, the two longest axes; the longer one runs down, where there is more room for labels.
        *others, longest = sorted(range(len(axes)), key=lambda place: len(axes[place].values))
        across = axes[index_argument("x", len(axes), others[-1] if others else longest)]
        down = axes[index_argument("y", len(axes), longest)] if request.args.get("y") != "" else None
        down = None if down is across else down
        fixed = [
            (axis, index_argument(f"at{place}", len(axis.values)))
            for place, axis in enumerate(axes)
            if axis is not across and axis is not down
        ]
        return cls(axes, across, down, fixed)

    @property
    def held_arguments(self) -> list[str]:
        return [f"at{place}" for place in range(len(self.axes))]

    def choices(self, axis: Axis, chosen: int) -> list[tuple[int, str]]:
        """The values at which an axis can be held; of a very long one, an even sample."""
        size = len(axis.values)
        indexes = {*range(0, size, -(-size // MOST_CHOICES)), chosen, size - 1}
        return [(index, axis_value(axis, index)) for index in sorted(indexes)]


@blueprint.get("")
def show(batch_id: str) -> Response:
    with service().database.read() as connection:
        status = reads.get_batch_status(connection, batch_id)
        batch = reads.get_batch(connection, batch_id)
        plots = []
        if cut := Cut.asked(batch):
            bins = bins_for(cut.across, cut.down)
            tallies = tally(connection, batch_id, bins, cut.fixed)
            plots = [Plot(batch_id, measure, bins, tallies) for measure in ("objective", "headcount")]
        rows, pager = _table(connection, batch_id, batch, cut)
        return page(
            "batch.html",
            status=status,
            batch=batch,
            sums=sums_by_status(connection, batch_id),
            cut=cut,
            plots=plots,
            rows=rows,
            pager=pager,
            outcomes=(*STATUSES, "failed", "cancelled", "running"),
            workers=live_workers(connection, service().settings.lease_seconds),
        )


def _table(connection: Connection, batch_id: str, batch: Batch, cut: Cut | None) -> tuple[list[Job], Pager]:
    order, outcome = request.args.get("sort", ""), request.args.get("outcome")
    sort = order.removeprefix("-")
    first = index_argument("row", batch.total) // ROWS_ON_VIEW * ROWS_ON_VIEW
    rows, total = list_scenarios(
        connection,
        batch_id,
        sort=sort if sort in SORTS or sort in batch.axes else "position",
        descending=sort != order,
        state=outcome if outcome in STATES else None,
        status=outcome if outcome in STATUSES else None,
        fixed={axis.name: index for axis, index in cut.fixed} if cut and "plotted" in request.args else None,
        offset=first,
        limit=ROWS_ON_VIEW,
    )
    return rows, Pager("row", first, ROWS_ON_VIEW, total)


@blueprint.get("/compare")
def side_by_side(batch_id: str) -> Response:
    with service().database.read() as connection:
        status = reads.get_batch_status(connection, batch_id)
    # Readers count scenarios from 1. One that is not given is the first, or the next.
    numbers = request.args.getlist("scenario", type=int) or [1]
    numbers.append(numbers[0] % status.total + 1)
    positions = [max(1, min(number, status.total)) - 1 for number in numbers[:2]]
    left, right = (Answer.of(scenario_id(batch_id, position)) for position in positions)
    comparison = compare((left.job, right.job), (left.schedule(), right.schedule()))
    return page("compare.html", status=status, answers=(left, right), comparison=comparison)


@blueprint.post("/<any(cancel, retry):change>")
def change(batch_id: str, change: str) -> Response:
    with service().database.write() as tx:
        (batches.cancel_batch if change == "cancel" else batches.retry_batch)(tx, batch_id)
    service().broker.nudge()
    return go_on(url_for(".show", batch_id=batch_id))


@blueprint.post("/delete")
def delete(batch_id: str) -> Response:
    with service().database.write() as tx:
        batches.delete_batch(tx, batch_id)
    return go_on(url_for("dashboard.overview.show"))
