"""What a request can reach."""

from dataclasses import dataclass

from flask import current_app

from shiftwright.messaging.broker import Broker
from shiftwright.settings import Settings
from shiftwright.store.database import Database


@dataclass(frozen=True)
class Service:
    settings: Settings
    database: Database
    broker: Broker


def service() -> Service:
    found: Service = current_app.extensions["shiftwright"]
    return found
