"""Scenarios: one problem document, changed along axes."""
