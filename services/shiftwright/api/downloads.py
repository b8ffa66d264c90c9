"""Results as files."""

from flask import Response

from shiftwright.api.context import service
from shiftwright.api.schemas import RowSchema
from shiftwright.formats.writing import MEDIA_TYPES, batch_csv, batch_workbook, write_result
from shiftwright.problem.result import Json
from shiftwright.store.scenarios import every_scenario
from shiftwright.sweeps.batch import Batch


def download_result(job_id: str, problem: Json, result: Json, ending: str, employee: str | None) -> Response:
    data = write_result(result, problem, ending, employee=employee, uid=job_id)
    return attachment(Response(data), f"job-{job_id}", ending)


def download_table(batch_id: str, batch: Batch, ending: str) -> Response:
    """CSV is streamed, so a table of any length takes little memory."""
    rows = map(RowSchema().dump, every_scenario(service().database, batch_id))
    set_by_scenarios = [axis for scenario in batch.scenarios for axis in scenario.get("set", {})]
    axes = list(dict.fromkeys([*set_by_scenarios, *(axis.name for axis in batch.grid)]))
    types = [worker_type["id"] for worker_type in batch.document["problem"].get("worker_types", [])]
    write = batch_csv if ending == "csv" else batch_workbook
    return attachment(Response(write(rows, axes, worker_types=types)), f"batch-{batch_id}", ending)


def attachment(response: Response, name: str, ending: str) -> Response:
    response.content_type = MEDIA_TYPES[ending]
    response.headers.set("Content-Disposition", "attachment", filename=f"{name}.{ending}")
    return response
