"""The service is never open to the network without a key."""

import socket
from ipaddress import ip_address

from shiftwright.settings import CannotStart, Settings
from shiftwright.store.database import Database
from shiftwright.store.keys import any_key_in_use


def require_key_beyond_loopback(listener: socket.socket, database: Database, settings: Settings) -> None:
    host = listener.getsockname()[0]
    with database.read() as connection:
        if ip_address(host).is_loopback or any_key_in_use(connection):
            return
    folder = f" --data-dir {settings.data_dir}" if settings.embeds_database else ""
    raise CannotStart(f"will not listen on {host} without a key; run: shiftwright keys create NAME{folder}")
