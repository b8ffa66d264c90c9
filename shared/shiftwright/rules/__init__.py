"""One module per rule: its fields, its words and its check. The models share none of the checks."""

from shiftwright.rules import (
    accompanied,
    apart,
    compare,
    fair,
    off_if,
    rest,
    run,
    sequence,
    total,
    weekly_rest,
)
from shiftwright.rules.base import RuleFields

_MODULES = (total, run, rest, weekly_rest, sequence, compare, off_if, fair, apart, accompanied)

SCHEMAS: dict[str, type[RuleFields]] = {module.Fields.makes.kind: module.Fields for module in _MODULES}
