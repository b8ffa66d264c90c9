"""Liveness, readiness and metrics."""

from flask import Response
from flask_smorest import Blueprint
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from shiftwright.api.context import service
from shiftwright.api.metrics import StoreCollector
from shiftwright.api.openapi import OBJECT
from shiftwright.problem.result import Json
from shiftwright.store.workers import live_workers

blueprint = Blueprint("health", __name__, description="For probes and monitoring")


@blueprint.get("/healthz")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def healthz() -> Json:
    """The front is alive"""
    return {"status": "ok"}


@blueprint.get("/readyz")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def readyz() -> Json:
    """The front can accept work, which takes only the database; 503 if it cannot"""
    with service().database.read() as connection:
        workers = live_workers(connection, service().settings.lease_seconds)
    return {"status": "ok", "broker": service().broker.is_up(), "workers": len(workers)}


@blueprint.get("/metrics")
@blueprint.alt_response(200, schema={"type": "string"}, content_type="text/plain", success=True)
def metrics() -> Response:
    """Figures for Prometheus, the same from every front"""
    return Response(generate_latest(StoreCollector(service())), content_type=CONTENT_TYPE_LATEST)
