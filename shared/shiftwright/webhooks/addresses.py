"""Whom a webhook may reach: public addresses, and whatever SHIFTWRIGHT_WEBHOOK_ALLOW lists."""

import socket
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

import httpx

Address = IPv4Address | IPv6Address

LONGEST_URL = 2000
_NAT64 = ip_network("64:ff9b::/96")


class Refused(Exception):
    """The message never quotes more of the URL than its host."""


def resolve(host: str) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def read_url(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text)
        if url.scheme in ("http", "https") and url.host and 0 < (url.port or 80) < 65536 and url.port != 0:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise Refused("must be a URL that starts with https:// or http://")


def permitted_addresses(url: httpx.URL, allowed: Sequence[str]) -> list[Address]:
    """Look the host up once, and return the addresses to connect to. OSError if it has none."""
    host = url.raw_host.decode()
    try:
        addresses = [ip_address(host)]
    except ValueError:
        try:
            addresses = [ip_address(found) for found in dict.fromkeys(resolve(host))]
        except UnicodeError:
            raise Refused("has a host name that is not well formed") from None
    if host.rstrip(".") in allowed:
        return addresses
    if listed := [address for address in addresses if _is_listed(_unwrapped(address), allowed)]:
        return listed
    for address in addresses:
        if kind := _inner_kind(_unwrapped(address)):
            what = host if host == str(address) else f"{host} ({address})"
            raise Refused(f"{what} is a {kind} address; list it in SHIFTWRIGHT_WEBHOOK_ALLOW to allow it")
    return addresses


def _unwrapped(address: Address) -> Address:
    """An IPv6 address may be an IPv4 address in disguise."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_listed(address: Address, allowed: Sequence[str]) -> bool:
    for entry in allowed:
        try:
            if address in ip_network(entry, strict=False):
                return True
        except ValueError:
            continue  # a host name
    return False


def _inner_kind(address: Address) -> str | None:
    if address.is_loopback:
        return "loopback"
    if address.is_link_local:
        return "link-local"
    site_local = isinstance(address, IPv6Address) and address.is_site_local
    if not address.is_global or address.is_multicast or address.is_reserved or site_local:
        return "private"
    return None
