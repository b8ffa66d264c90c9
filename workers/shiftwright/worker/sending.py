"""One try at one delivery: sign it, check the address, and post it to that very address."""

import ssl
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cache
from threading import Timer

import httpx
from standardwebhooks import Webhook

from shiftwright.store.deliveries import Parcel, Reply
from shiftwright.webhooks.addresses import Address, Refused, permitted_addresses, read_url

TIMEOUT_SECONDS = 15
CONNECT_SECONDS = 5
MAX_ADDRESSES = 3


def send(parcel: Parcel, allowed: Sequence[str]) -> Reply:
    """Never raises for anything that the receiver or the network does."""
    started = time.monotonic()
    try:
        url = read_url(parcel.subscription.url)
        response = _post(url, permitted_addresses(url, allowed), parcel)
    except Refused as refusal:
        error = f"refused: {refusal}"
    except httpx.TimeoutException:
        error = "timed out"
    except httpx.ConnectError as failure:
        error = f"cannot connect: {failure}"
    except httpx.HTTPError as failure:  # its message may quote what the receiver sent
        error = f"no proper answer ({type(failure).__name__})"
    except OSError as failure:
        error = f"cannot look up the host: {failure.strerror or failure}"
    else:
        remark = "redirects are not followed" if 300 <= response.status_code < 400 else None
        return Reply(_since(started), response.status_code, remark, _retry_after(response))
    return Reply(_since(started), error=error)


def _post(url: httpx.URL, addresses: list[Address], parcel: Parcel) -> httpx.Response:
    *first_choices, last = addresses[:MAX_ADDRESSES]
    for address in first_choices:
        try:
            return _post_to(url, address, parcel)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            continue
    return _post_to(url, last, parcel)


def _post_to(url: httpx.URL, address: Address, parcel: Parcel) -> httpx.Response:
    """The name goes only into the Host header and the check of the certificate. The body is not read."""
    timeout = httpx.Timeout(TIMEOUT_SECONDS, connect=CONNECT_SECONDS)
    with httpx.Client(timeout=timeout, verify=_trusted(), trust_env=False) as client:
        cut_off = Timer(TIMEOUT_SECONDS + 1, client.close)  # for a receiver that answers a byte at a time
        cut_off.daemon = True
        cut_off.start()
        try:
            with client.stream(
                "POST",
                url.copy_with(host=str(address)),
                content=parcel.body,
                headers={"Host": url.netloc.decode(), **_headers(parcel)},
                extensions={"sni_hostname": url.raw_host.decode()},
            ) as response:
                return response
        finally:
            cut_off.cancel()


def _headers(parcel: Parcel) -> dict[str, str]:
    moment = datetime.now(UTC)
    secrets = parcel.subscription.secrets_at(moment.timestamp())
    return {
        "Content-Type": "application/json",
        "User-Agent": "Shiftwright",
        "webhook-id": parcel.id,
        "webhook-timestamp": str(int(moment.timestamp())),
        "webhook-signature": " ".join(Webhook(one).sign(parcel.id, moment, parcel.body) for one in secrets),
    }


def _retry_after(response: httpx.Response) -> float | None:
    asked = response.headers.get("Retry-After", "").strip()
    try:
        if asked.isdecimal():
            return int(asked[:12])
        moment = parsedate_to_datetime(asked)
        return max(0, moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time())
    except (ValueError, OverflowError):
        return None


@cache
def _trusted() -> ssl.SSLContext:
    """Slow to make. It honours SSL_CERT_FILE, for receivers under a company's own authority."""
    return httpx.create_ssl_context()


def _since(started: float) -> float:
    return round(time.monotonic() - started, 3)
