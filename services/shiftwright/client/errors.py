"""What a call to the service can raise."""

import httpx

from shiftwright.problem.result import Json


class ApiError(Exception):
    """The service refused. `errors` is its list of `{path, message}`."""

    def __init__(self, response: httpx.Response) -> None:
        self.status_code = response.status_code
        try:
            self.errors: list[Json] = [
                {"path": e["path"], "message": e["message"]} for e in response.json()["errors"]
            ]
        except (ValueError, KeyError, TypeError):
            self.errors = [{"path": "", "message": f"{response.status_code} {response.reason_phrase}"}]
        super().__init__("; ".join(f"{e['path']}: {e['message']}".removeprefix(": ") for e in self.errors))


class Unreachable(ConnectionError):
    """The service did not answer, however often it was asked."""


class BadSignature(ValueError):
    """A webhook was not signed with this secret in the last five minutes."""
