"""The ways in which senders prove who they are. Each works on the raw bytes, in constant time."""

import base64
import hmac
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from standardwebhooks import Webhook, WebhookVerificationError

REPLAY_WINDOW_SECONDS = 300


class NotGenuine(Exception):
    pass


@dataclass(frozen=True)
class Call:
    body: bytes
    headers: Mapping[str, str]  # with names in lower case
    token: str = ""  # from the URL

    def header(self, name: str) -> str:
        if not (value := self.headers.get(name.lower())):
            raise NotGenuine(f"the header {name} is missing")
        return value


def _standard(call: Call, secret: str) -> None:
    try:
        Webhook(secret).verify(call.body, dict(call.headers), json_parse=False)
    except (WebhookVerificationError, ValueError) as error:
        raise NotGenuine(str(error).lower()) from None


def _frappe(call: Call, secret: str) -> None:
    expected = base64.b64encode(_hmac(secret, call.body)).decode()
    _require_among(expected, [call.header("X-Frappe-Webhook-Signature")])


def _bamboohr(call: Call, secret: str) -> None:
    timestamp = call.header("X-BambooHR-Timestamp")
    expected = _hmac(secret, call.body + timestamp.encode()).hex()
    _require_among(expected, [call.header("X-BambooHR-Signature").lower()])
    _require_recent(timestamp)


def _personio(call: Call, secret: str) -> None:
    """While a secret is being rotated, the header holds a signature for each."""
    timestamp = call.header("X-Personio-Webhook-Timestamp")
    expected = _hmac(secret, f"{timestamp}.".encode() + call.body).hex()
    _require_among(expected, call.header("X-Personio-Webhook-Signature").lower().split(","))
    _require_recent(timestamp)


def _token(call: Call, secret: str) -> None:
    if not hmac.compare_digest(secret.encode(), call.token.encode(errors="replace")):
        raise NotGenuine("the URL does not end in ?token= and the source's secret")


SCHEMES: dict[str, Callable[[Call, str], None]] = {
    "standard": _standard,
    "frappe": _frappe,
    "bamboohr": _bamboohr,
    "personio": _personio,
    "token": _token,
}


def _hmac(secret: str, message: bytes) -> bytes:
    return hmac.digest(secret.encode(), message, "sha256")


def _require_among(expected: str, given: Iterable[str]) -> None:
    if not any(hmac.compare_digest(expected.encode(), one.strip().encode()) for one in given):
        raise NotGenuine("the signature does not match; check that both sides have the same secret")


def _require_recent(timestamp: str) -> None:
    """In seconds since the epoch, or ISO 8601."""
    try:
        if timestamp.isdecimal():
            sent = float(timestamp)
        else:
            moment = datetime.fromisoformat(timestamp)
            sent = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except ValueError:
        raise NotGenuine("the timestamp cannot be read") from None
    if abs(time.time() - sent) > REPLAY_WINDOW_SECONDS:
        raise NotGenuine(f"the timestamp is more than {REPLAY_WINDOW_SECONDS // 60} minutes from our clock")
