"""The values of `format` that are checked."""

from __future__ import annotations

import re

_DATE = re.compile(r"([0-9]{4})-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])")
_CLOCK = r"([01][0-9]|2[0-3]):([0-5][0-9])"
_TIME = re.compile(rf"{_CLOCK}:([0-5][0-9]|60)(?:\.[0-9]+)?(?:[Zz]|([+-]){_CLOCK})")
_UUID = re.compile(r"[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}")
_OCTET = r"(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])"
_IPV4 = re.compile(rf"{_OCTET}(?:\.{_OCTET}){{3}}")
_IPV6_GROUPS = re.compile(r"(?:[0-9A-Fa-f]{1,4}(?::[0-9A-Fa-f]{1,4}){0,7})?")
_LABEL = r"[0-9A-Za-z](?:[0-9A-Za-z-]{0,61}[0-9A-Za-z])?"
_HOSTNAME = re.compile(rf"{_LABEL}(?:\.{_LABEL})*")
_ATOM = r"[0-9A-Za-z!#$%&'*+/=?^_`{|}~-]+"
_MAILBOX = re.compile(rf'{_ATOM}(?:\.{_ATOM})*|"(?:[ !#-\[\]-~]|\\[ -~])*"')
# RFC 3986. What follows each `%` is checked apart, which keeps these classes quick.
_PLAIN = r"0-9A-Za-z._~!$&'()*+,;=\-"
_AUTHORITY = rf"//(?:[{_PLAIN}%:]*@)?(?:\[(?P<address>[{_PLAIN}:]*)\]|[{_PLAIN}%]*)(?::[0-9]*)?(?![^/?#])"
_URI = re.compile(
    rf"(?:(?P<scheme>[A-Za-z][0-9A-Za-z+.-]*):|(?![^/?#:]*:))(?:{_AUTHORITY}|(?!//))"
    rf"[{_PLAIN}%:@/?]*(?:#[{_PLAIN}%:@/?]*)?"
)
_BROKEN_ESCAPE = re.compile(r"%(?![0-9A-Fa-f]{2})")
_FUTURE_ADDRESS = re.compile(r"[Vv][0-9A-Fa-f]+\..+")


def is_date(text: str) -> bool:
    """RFC 3339 `full-date`."""
    if not (found := _DATE.fullmatch(text)):
        return False
    year, month, day = map(int, found.groups())
    if month == 2:
        return day <= 28 + (year % 4 == 0 and (year % 100 != 0 or year % 400 == 0))
    return day <= 30 or month not in (4, 6, 9, 11)


def is_time(text: str) -> bool:
    """RFC 3339 `full-time`. A leap second is valid only at 23:59 UTC."""
    if not (found := _TIME.fullmatch(text)):
        return False
    hour, minute, second, sign, hours, minutes = found.groups("0")
    if second != "60":
        return True
    offset = (int(hours) * 60 + int(minutes)) * (-1 if sign == "-" else 1)
    return (int(hour) * 60 + int(minute) - offset) % 1440 == 1439


def is_date_time(text: str) -> bool:
    """RFC 3339 `date-time`."""
    return text[10:11] in ("T", "t") and is_date(text[:10]) and is_time(text[11:])


def is_uuid(text: str) -> bool:
    """A UUID with its hyphens, in either case."""
    return _UUID.fullmatch(text) is not None


def is_ipv4(text: str) -> bool:
    """An IPv4 address in dotted decimal."""
    return _IPV4.fullmatch(text) is not None


def is_ipv6(text: str) -> bool:
    """An RFC 4291 address."""
    start, _, last = text.rpartition(":")
    if is_ipv4(last):
        text = f"{start}:0:0"
    head, gap, tail = text.partition("::")
    if not (_IPV6_GROUPS.fullmatch(head) and _IPV6_GROUPS.fullmatch(tail)):
        return False
    groups = sum(part.count(":") + 1 for part in (head, tail) if part)
    return groups < 8 if gap else groups == 8


def is_hostname(text: str) -> bool:
    """An RFC 1123 host name."""
    return len(text) <= 253 and _HOSTNAME.fullmatch(text) is not None


def is_email(text: str) -> bool:
    """An RFC 5321 mailbox."""
    local, _, domain = text.rpartition("@")
    if not _MAILBOX.fullmatch(local):
        return False
    if domain.startswith("[") and domain.endswith("]"):
        return is_ipv6(domain[6:-1]) if domain.startswith("[IPv6:") else is_ipv4(domain[1:-1])
    return is_hostname(domain)


def is_uri(text: str) -> bool:
    """An RFC 3986 URI."""
    found = _match_uri(text)
    return found is not None and found["scheme"] is not None


def is_uri_reference(text: str) -> bool:
    """An RFC 3986 URI or relative reference."""
    return _match_uri(text) is not None


def _match_uri(text: str) -> re.Match[str] | None:
    if not (found := _URI.fullmatch(text)) or _BROKEN_ESCAPE.search(text):
        return None
    address = found["address"]
    return found if address is None or is_ipv6(address) or _FUTURE_ADDRESS.fullmatch(address) else None
