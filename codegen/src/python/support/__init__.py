"""What the generated modules share. They import it as `rt`.

Programs may use `parse_timestamp` and `timestamp_text` from here, and what the package above exports. The rest may
change whenever the code is generated again.
"""

# isort: skip_file
from datetime import datetime as DateTime

from .automata import linear_pattern
from .containers import (
    NEWER,
    STRICT,
    check_depth,
    earliest,
    items,
    members,
    missing,
    no_value,
    raw,
    tag_of,
    unopened,
)
from .contracts import Contract
from .enums import StringEnum, ValueEnum, by_key
from .errors import EventError, Secrets
from .events import Event
from .formats import (
    is_date,
    is_date_time,
    is_email,
    is_hostname,
    is_ipv4,
    is_ipv6,
    is_time,
    is_uri,
    is_uri_reference,
    is_uuid,
)
from .models import ABSENT, NO_MEMBERS, Absent, Items, Record, UnknownVariant, Wrapper, refuse_newer
from .numbers import Exact, is_multiple
from .parsing import parse
from .patterns import fixed_pattern, padded_pattern, pattern
from .picking import (
    Mark,
    items_from,
    members_but,
    outside,
    pick,
    present,
    tagged,
    unlisted,
)
from .scalars import check_number, integer, mismatch, past_range, timestamp, uuid
from .schemas import (
    accepts,
    check_contains,
    check_items,
    check_names,
    check_other_members,
    check_part,
    check_required,
    check_union,
    remembered,
)
from .syntax import MAX_DEPTH
from .timestamps import parse_timestamp, timestamp_text
from .values import NUMBERS, check_unique, expected, has_type, key, keys, miscount
from .writing import UuidPatterns

new = object.__new__

__all__ = [
    "ABSENT",
    "MAX_DEPTH",
    "NEWER",
    "NO_MEMBERS",
    "NUMBERS",
    "STRICT",
    "Absent",
    "Contract",
    "DateTime",
    "Event",
    "EventError",
    "Exact",
    "Items",
    "Mark",
    "Record",
    "Secrets",
    "StringEnum",
    "UnknownVariant",
    "UuidPatterns",
    "ValueEnum",
    "Wrapper",
    "accepts",
    "by_key",
    "check_contains",
    "check_depth",
    "check_items",
    "check_names",
    "check_number",
    "check_other_members",
    "check_part",
    "check_required",
    "check_union",
    "check_unique",
    "earliest",
    "expected",
    "fixed_pattern",
    "has_type",
    "integer",
    "is_date",
    "is_date_time",
    "is_email",
    "is_hostname",
    "is_ipv4",
    "is_ipv6",
    "is_multiple",
    "is_time",
    "is_uri",
    "is_uri_reference",
    "is_uuid",
    "items",
    "items_from",
    "key",
    "keys",
    "linear_pattern",
    "members",
    "members_but",
    "miscount",
    "mismatch",
    "missing",
    "new",
    "no_value",
    "outside",
    "padded_pattern",
    "parse",
    "parse_timestamp",
    "past_range",
    "pattern",
    "pick",
    "present",
    "raw",
    "refuse_newer",
    "remembered",
    "tag_of",
    "tagged",
    "timestamp",
    "timestamp_text",
    "unlisted",
    "unopened",
    "uuid",
]
