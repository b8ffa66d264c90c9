"""From a JSON document to a validated problem, or to every fault in it."""

from shiftwright.schemas.load import load_problem
from shiftwright.schemas.roster import RosterSchema
from shiftwright.schemas.staffing import StaffingSchema

__all__ = ["RosterSchema", "StaffingSchema", "load_problem"]
