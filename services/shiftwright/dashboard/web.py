"""What every page does with a request and a response."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

import werkzeug
from flask import Response, redirect, render_template, request

from shiftwright.api.access import safe_next
from shiftwright.api.downloads import attachment
from shiftwright.formats.writing import write_problem
from shiftwright.problem.faults import BadInput
from shiftwright.problem.result import Json

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


def page(template: str, **context: Any) -> Response:
    # JSON can spell half a surrogate pair, which UTF-8 cannot.
    body = render_template(template, **context).encode(errors="replace")
    return Response(body, mimetype="text/html", headers=HEADERS)


def download_problem(document: Json, name: str, ending: str) -> Response:
    return attachment(Response(write_problem(document, ending)), name, ending)


def here(**changes: object) -> str:
    """This page's address with some arguments changed. None takes one away."""
    arguments = {**request.args.to_dict(flat=False), **changes}
    query = urlencode({key: value for key, value in arguments.items() if value is not None}, doseq=True)
    return quote(request.script_root + request.path) + (f"?{query}" if query else "")


def go_on(default: str) -> werkzeug.Response:
    """After a form, to the page that it names as `next`, if that is one of ours."""
    return redirect(safe_next(request.values.get("next", default)), 303)


def faults_by_field(error: BadInput, fields: Container[str]) -> dict[str, list[str]]:
    """For a form whose fields are named as the faults' paths end. Any other fault stands under ""."""
    by_field: dict[str, list[str]] = {}
    for fault in error.faults:
        field = fault.path.rpartition("/")[2]
        by_field.setdefault(field if field in fields else "", []).append(fault.message)
    return by_field


def index_argument(name: str, size: int, default: int = 0) -> int:
    """An argument that picks one of `size` things. An old or edited address picks the nearest."""
    return max(0, min(request.args.get(name, default, type=int), size - 1))


@dataclass(frozen=True)
class Pager:
    """The part of a long list that is on view."""

    argument: str
    first: int
    size: int
    total: int

    @classmethod
    def of(cls, argument: str, size: int, total: int, default: int = 0) -> "Pager":
        return cls(argument, index_argument(argument, total, default) // size * size, size, total)

    @property
    def stop(self) -> int:
        return min(self.first + self.size, self.total)

    @property
    def window(self) -> slice:
        return slice(self.first, self.stop)

    def link(self, first: int) -> str | None:
        return here(**{self.argument: first}) if 0 <= first < self.total else None
