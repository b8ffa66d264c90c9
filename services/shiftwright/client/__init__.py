"""A Python client for the service: `from shiftwright.client import Client`."""

from shiftwright.client.client import Client
from shiftwright.client.errors import ApiError, BadSignature, Unreachable

__all__ = ["ApiError", "BadSignature", "Client", "Unreachable"]
