"""Who may do what, for the whole app.

Until a key exists, the service answers only this machine, under a local name, so that no web page can reach
it by pointing its own name here. From then on it asks for a key, or for a session that was opened with one.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from ipaddress import IPv6Address, ip_address
from typing import Any, TypeVar
from urllib.parse import urlsplit

from flask import Flask, Response, abort, after_this_request, current_app, g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from shiftwright.api.context import service
from shiftwright.store import keys
from shiftwright.store.database import UNAVAILABLE
from shiftwright.store.keys import Key

COOKIE = "shiftwright_session"
LOCKED = "shiftwright.locked"  # in `app.extensions`, once a key has been seen

_READS = ("GET", "HEAD", "OPTIONS")
_PROBES = ("health.healthz", "health.readyz")

View = TypeVar("View", bound=Callable[..., Any])


def public(view: View) -> View:
    """Needs no key."""
    view.__dict__["access"] = "public"
    return view


def self_guarded(view: View) -> View:
    """Checks a signature or a secret address itself, and so may be reached from anywhere, under any name."""
    view.__dict__["access"] = "self-guarded"
    return view


def guard(app: Flask) -> None:
    app.before_request(_check)


def learn_of_keys(app: Flask) -> None:
    """Before forking, so that no process needs the database to answer its first liveness probe."""
    with app.app_context():
        with suppress(*UNAVAILABLE):
            _locked()
        service().database.close()  # a connection must not cross a fork


def current_key() -> Key | None:
    """The key behind this request, sent as it is or by way of a session."""
    if "key" not in g:
        bearer, session = _bearer(), request.cookies.get(COOKIE)
        g.key = None
        if bearer or session:
            with service().database.read() as connection:
                find = keys.find_key if bearer else keys.find_session
                g.key = find(connection, bearer or session or "")
    key: Key | None = g.key
    return key


def sign_in(key: str) -> bool:
    """If the key is good, the answer to this request carries a session's cookie."""
    with service().database.write() as tx:
        token = keys.open_session(tx, key.strip())
    if token:
        _set_cookie(token, keys.SESSION_SECONDS)
    return token is not None


def sign_out() -> None:
    with service().database.write() as tx:
        keys.close_session(tx, request.cookies.get(COOKIE, ""))
    _set_cookie("", 0)


def safe_next(wanted: str | None) -> str:
    """Where to go after signing in: only ever a path of ours."""
    return wanted if wanted and re.fullmatch(r"/(?!/)[^\\\x00-\x20\x7f]*", wanted) else "/"


def is_loopback(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return ((address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address).is_loopback


def _check() -> None:
    endpoint = request.endpoint or ""
    access = getattr(current_app.view_functions.get(endpoint), "access", None)
    if access == "self-guarded":
        return
    local = is_loopback(_host_name(request.host)) and is_loopback(request.remote_addr or "127.0.0.1")
    if not local and not _locked():
        abort(403, "without a key, only localhost is served; run: shiftwright keys create NAME")
    if request.method not in _READS and _is_cross_site() and not (_bearer() and current_key()):
        abort(403, "this request came from a page of another site, which may not change anything here")
    if access == "public" or endpoint in _PROBES or endpoint.rpartition(".")[2] == "static" or not _locked():
        return
    if (key := current_key()) is None:
        why = (
            "this key is not known, or was revoked"
            if _bearer()
            else "send a key, as Authorization: Bearer KEY"
        )
        raise Unauthorized(why, www_authenticate=WWWAuthenticate("Bearer"))
    if key.read_only and request.method not in _READS:
        abort(403, f"the key {key.name} is read-only")


def _locked() -> bool:
    """Keys are revoked but never forgotten, so a yes holds for good."""
    if not current_app.extensions.get(LOCKED):
        with service().database.read() as connection:
            if not keys.keys_exist(connection):
                return False
        current_app.extensions[LOCKED] = True
    return True


def _bearer() -> str:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def _is_cross_site() -> bool:
    """Browsers say where a request comes from, and pages cannot forge it. Programs send neither header."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    return origin is not None and origin.partition("://")[2].lower() != request.host.lower()


def _host_name(host: str) -> str:
    try:
        return (urlsplit(f"//{host}").hostname or "").rstrip(".")
    except ValueError:
        return ""


def _set_cookie(token: str, seconds: int) -> None:
    secure = request.is_secure or request.headers.get("Origin", "").startswith("https://")

    @after_this_request
    def attach(response: Response) -> Response:
        response.set_cookie(COOKIE, token, max_age=seconds, httponly=True, samesite="Lax", secure=secure)
        return response
