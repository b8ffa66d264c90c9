"""Files in and out: JSON, workbooks, CSV, iCalendar and benchmark files."""

from shiftwright.formats.limits import MOST_BYTES
from shiftwright.formats.reading import read_document, read_schedule

__all__ = ["MOST_BYTES", "read_document", "read_schedule"]
