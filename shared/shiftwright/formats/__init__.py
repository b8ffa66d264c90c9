"""Files in and out: JSON, workbooks, CSV, iCalendar and benchmark files."""

from shiftwright.formats.reading import read_document

__all__ = ["read_document"]
