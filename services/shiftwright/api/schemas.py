"""The shapes of queries and answers, from which the OpenAPI document is made."""

from datetime import UTC, datetime
from typing import Any

from marshmallow import Schema, fields, post_load
from marshmallow.validate import OneOf, Range

from shiftwright.store.records import STATES

STATUSES = ("optimal", "feasible", "infeasible", "no_solution")
MAX_PAGE = 1000


class Moment(fields.DateTime):
    """Seconds since the epoch, shown in ISO 8601."""

    def _serialize(self, value: Any, attr: str | None, obj: Any, **kwargs: Any) -> str | None:
        return (
            None if value is None else datetime.fromtimestamp(value, UTC).isoformat(timespec="milliseconds")
        )


class FaultSchema(Schema):
    path = fields.String(required=True, metadata={"description": "A JSON Pointer into what was sent"})
    message = fields.String(required=True)


class ErrorsSchema(Schema):
    errors = fields.List(fields.Nested(FaultSchema), required=True)


class AcceptedSchema(Schema):
    id = fields.String(required=True)
    state = fields.String(required=True, validate=OneOf(STATES))
    total = fields.Integer(metadata={"description": "The number of scenarios in a batch"})
    notes = fields.List(fields.String(), metadata={"description": "What was assumed, or looks like a slip"})


class OutcomeSchema(Schema):
    name = fields.String(allow_none=True)
    params = fields.Dict(allow_none=True, metadata={"description": "A scenario's value on each axis"})
    state = fields.String(required=True, validate=OneOf(STATES))
    status = fields.String(allow_none=True, validate=OneOf(STATUSES))
    objective = fields.Float(allow_none=True)
    bound = fields.Float(allow_none=True)
    metrics = fields.Dict(allow_none=True)
    error = fields.String(allow_none=True, metadata={"description": "Why the job failed"})
    metadata = fields.Dict(allow_none=True)


class TimesSchema(Schema):
    id = fields.String(required=True)
    kind = fields.String(required=True)
    created_at = Moment(required=True)
    started_at = Moment(allow_none=True)
    finished_at = Moment(allow_none=True)


class JobSchema(OutcomeSchema, TimesSchema):
    batch_id = fields.String(allow_none=True)
    seconds = fields.Float(allow_none=True, metadata={"description": "Time spent solving"})
    lost_tries = fields.Integer(metadata={"description": "Tries that ended in a crash or a lost worker"})


class RowSchema(OutcomeSchema):
    job_id = fields.String(required=True, attribute="id")


class BatchSchema(TimesSchema):
    name = fields.String(allow_none=True)
    state = fields.String(required=True, validate=OneOf(STATES))
    total = fields.Integer(required=True)
    counts = fields.Dict(keys=fields.String(), values=fields.Integer(), required=True)
    seconds_left = fields.Float(allow_none=True, metadata={"description": "An estimate from the pace so far"})
    metadata = fields.Dict(allow_none=True)


class PointSchema(Schema):
    seconds = fields.Float(required=True)
    objective = fields.Float(allow_none=True)
    bound = fields.Float(allow_none=True)


def page_of(item: type[Schema]) -> type[Schema]:
    page: dict[str, fields.Field[Any]] = {
        "items": fields.List(fields.Nested(item), required=True),
        "next": fields.String(
            required=True, allow_none=True, metadata={"description": "The next page's URL"}
        ),
    }
    return Schema.from_dict(page, name=item.__name__.removesuffix("Schema") + "Page")


class WaitQuery(Schema):
    wait = fields.Float(
        load_default=0,
        validate=Range(min=0),
        metadata={"description": "Seconds to wait for the end"},
        error_messages={"invalid": "must be a number of seconds, as in wait=60"},
    )


class PageQuery(Schema):
    limit = fields.Integer(
        load_default=100, validate=Range(min=1), metadata={"description": f"At most {MAX_PAGE} are sent"}
    )
    state = fields.String(validate=OneOf(STATES))

    @post_load
    def cap_limit(self, query: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {**query, "limit": min(query["limit"], MAX_PAGE)}


class BatchesQuery(PageQuery):
    kind = fields.String(validate=OneOf(("staffing", "roster")))
    search = fields.String(metadata={"description": "Part of a name, or the start of an id"})
    before = fields.String(metadata={"description": "The last id of the previous page"})


class JobsQuery(BatchesQuery):
    status = fields.String(validate=OneOf(STATUSES))


class RowsQuery(PageQuery):
    status = fields.String(validate=OneOf(STATUSES))
    sort = fields.String(
        load_default="position", metadata={"description": "A column or an axis; a leading - sorts downward"}
    )
    offset = fields.Integer(load_default=0, validate=Range(min=0, max=10**9))
    format = fields.String(load_default="json", validate=OneOf(("json", "csv", "xlsx")))


class ResultQuery(Schema):
    format = fields.String(load_default="json", validate=OneOf(("json", "csv", "xlsx", "ics")))
    employee = fields.String(metadata={"description": "For ics: only this person's shifts"})


class CoverQuery(Schema):
    date = fields.String(required=True, metadata={"format": "date"})
    shift = fields.String(required=True)
    role = fields.String()
    start = fields.String(metadata={"description": "HH:MM, for a flexible shift"})
    end = fields.String(metadata={"description": "HH:MM, for a flexible shift"})
    replacing = fields.String(metadata={"description": "The employee who drops the shift"})
