"""One log format for every process of the service."""

import logging
import os

from shiftwright.settings import CannotStart


def start_logging() -> None:
    level = os.environ.get("SHIFTWRIGHT_LOG_LEVEL", "info").upper()
    if level not in ("DEBUG", "INFO", "WARNING", "ERROR"):
        raise CannotStart("SHIFTWRIGHT_LOG_LEVEL must be debug, info, warning or error")
    logging.basicConfig(format="%(asctime)s %(levelname)s [%(process)d] %(message)s", level=logging.WARNING)
    logging.getLogger("shiftwright").setLevel(level)
