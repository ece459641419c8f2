"""Where each service is, unless the user says otherwise."""

import os
from urllib.parse import urlsplit

from mortalis.common.errors import InputError

SERVICES = {
    "ine": "https://www.ine.es",
    "eurostat": "https://ec.europa.eu/eurostat/api/dissemination",
    "gisco": "https://gisco-services.ec.europa.eu",
    "un": "https://www.un.org",
}


def base_addresses(flags: list[str]) -> dict[str, str]:
    """A flag beats the environment, and in each an address for one service beats one for all."""
    flagged = {}
    for flag in flags:
        service, equals, address = flag.partition("=")
        if not equals or "/" in service:
            service, address = "", flag
        elif service.lower() not in SERVICES:
            raise InputError(f'--base-url: "{service}" is not one of {", ".join(SERVICES)}.')
        flagged[service.lower()] = _checked(address)
    return {
        service: flagged.get(service)
        or flagged.get("")
        or _checked(
            os.environ.get(f"MORTALIS_{service.upper()}_URL")
            or os.environ.get("MORTALIS_BASE_URL")
            or default
        )
        for service, default in SERVICES.items()
    }


def _checked(address: str) -> str:
    try:
        parts = urlsplit(address)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or parts.query or parts.fragment:
        raise InputError(
            f'"{without_password(address)}" is not a base address.'
            " Write one like https://example.org/mirror."
        )
    return address.rstrip("/")


def without_password(address: str) -> str:
    scheme, slashes, rest = address.partition("//")
    host, slash, path = rest.partition("/")
    return f"{scheme}{slashes}{host.rpartition('@')[2]}{slash}{path}"
