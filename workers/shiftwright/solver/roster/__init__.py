"""Rosters: choosing a method, and turning what it finds into a checked result."""
