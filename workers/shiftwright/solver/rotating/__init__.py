"""Rotating rosters."""

from shiftwright.solver.compact import search

__all__ = ["search"]
