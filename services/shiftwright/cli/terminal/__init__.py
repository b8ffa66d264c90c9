"""What the commands print for people."""

from shiftwright.cli.terminal.answers import show_candidates, show_check, show_result
from shiftwright.cli.text import plain

__all__ = ["plain", "show_candidates", "show_check", "show_result"]
