"""A Python client for the service: `from shiftwright.client import Client`."""

from shiftwright.client.client import Client
from shiftwright.client.errors import ApiError, Unreachable

__all__ = ["ApiError", "Client", "Unreachable"]
