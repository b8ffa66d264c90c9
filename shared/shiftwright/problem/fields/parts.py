"""Objects, and lists of them."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from marshmallow import Schema, ValidationError, fields, validates_schema

from shiftwright.problem.faults import unknown
from shiftwright.problem.fields.values import read_list, shown
from shiftwright.problem.spelling import folded

Findings = Iterator[tuple[str, str]]  # a field's name, and what is wrong with it

# What people call a field before they have read the reference.
_OTHER_NAMES = {
    "employees": "staff people team workers",
    "employee": "who person",
    "who": "employee employees staff",
    "rules": "constraints",
    "requests": "leave absences holidays wishes preferences",
    "demand": "needs cover coverage requirements",
    "hourly_rate": "rate wage pay",
    "roles": "skills",
    "need": "min count people required calls",
    "days": "date dates weekdays",
    "from": "start",
    "to": "end until",
    "cost": "weight penalty",
    "under_cost": "cost weight penalty",
    "handle_seconds": "aht",
}


class Part(Schema):
    """An object of the format. Subclasses state in `faults` what their fields must satisfy together."""

    error_messages = {"type": "must be an object, as in {...}", "unknown": "unknown field"}  # noqa: RUF012
    # Where something goes that people look for here, by its `folded` name.
    elsewhere: ClassVar[Mapping[str, str]] = {}

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        key = field_obj.data_key or field_name
        field_obj.error_messages |= {
            "required": f"{key} is missing; add it",
            "null": f"{key} may not be null",
        }

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> Findings:
        """`data` has the fields that are valid, `given` all that the user wrote."""
        return iter(())

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _together(self, data: dict[str, Any], given: Any, **_: Any) -> None:
        messages: dict[str, list[str]] = {}
        for key, message in self.faults(data, given) if isinstance(given, Mapping) else ():
            messages.setdefault(key, []).append(message)
        if messages:
            raise ValidationError(messages)

    def handle_error(self, error: ValidationError, data: Any, *, many: bool, **_: Any) -> None:
        known = [field.data_key or name for name, field in self.load_fields.items()]
        for key, messages in error.messages_dict.items():
            if messages == ["unknown field"]:
                messages[:] = [self._unknown(str(key), sorted(known))]

    def _unknown(self, key: str, known: list[str]) -> str:
        if advice := self.elsewhere.get(folded(key)):
            return f"unknown field {key[:80]}; {advice}"
        meant = (field for field in known if folded(key) in _OTHER_NAMES.get(field, "").split())
        return unknown("field", key, known, {key.lower(): field for field in meant})


def bounds_faults(data: Mapping[str, Any]) -> Findings:
    if "min" in data and data.get("max") is not None and data["min"] > data["max"]:
        yield "min", f"min {data['min']:g} is above max {data['max']:g}; lower the one or raise the other"


class Parts(fields.List[Any]):
    """A list of objects, refused before any is read if it is too long."""

    def __init__(
        self, part: type[Part] | fields.Field[Any], most: int, *, least: int = 0, **options: Any
    ) -> None:
        super().__init__(part if isinstance(part, fields.Field) else fields.Nested(part), **options)
        self.least, self.most = least, most

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> list[Any]:
        if self.least and value == []:
            raise ValidationError("is empty; add at least one")
        return list(read_list(value, self._read, self.most))

    def _read(self, item: Any) -> Any:
        if not isinstance(item, Mapping):
            raise ValidationError(f"must be an object, as in {{...}}, not {shown(item)}")
        return self.inner.deserialize(item)
