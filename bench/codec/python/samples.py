"""The same three payloads as `src/samples.rs` makes."""

import json
from uuid import UUID


def _json(event: object) -> bytes:
    return json.dumps(event, separators=(",", ":"), ensure_ascii=False).encode()


def _present(**members: object) -> dict[str, object]:
    return {name.removesuffix("_"): value for name, value in members.items() if value is not None}


def _uuid(seed: int) -> str:
    return str(UUID(int=(seed + 1) * 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835 % 2**128))


def _time(seed: int) -> str:
    return f"2031-03-{seed % 28 + 1:02}T{seed % 24:02}:{seed % 60:02}:{seed * 7 % 60:02}.{seed * 37 % 1000:03}Z"


def _sku(seed: int) -> str:
    return f"{('MUG', 'TEA', 'POT')[seed % 3]}-{seed * 41 % 10_000:04}"


def _euros(amount: int) -> dict[str, object]:
    return {"amount": amount, "currency": "EUR"}


def _address(*values: str) -> dict[str, str]:
    return dict(zip(("recipient", "street", "city", "postal_code", "country"), values, strict=True))


def _parcel(seed: int) -> dict[str, object]:
    return _present(
        sku=_sku(seed),
        quantity=seed,
        weight_kg=seed * 135 / 100,
        value=_euros(seed * 1999),
        packed_at=_time(seed),
        fragile=True if seed == 1 else None,
    )


def _shelf(seed: int) -> dict[str, object]:
    return _present(
        item_id=_uuid(seed),
        sku=_sku(seed),
        condition=("new", "new", "returned", "new", "damaged")[seed % 5],
        on_hand=seed * 13 % 900,
        difference=seed % 11 - 5 if seed % 3 == 0 else None,
        unit_cost=(seed * 170 % 9000 + 99) / 100,
        counted_at=_time(seed),
        remark="Moved to the lower shelf after the last count" if seed % 7 == 0 else None,
    )


ORDER = _json(_present(order_id=_uuid(0), total=_euros(3598), quantity=2, coupon="WINTER10"))
SHIPMENT = _json(
    _present(
        shipment_id=_uuid(1),
        order_id=_uuid(2),
        carrier="courier",
        tracking_code="RR123456785NO",
        dispatched_at=_time(5),
        expected_at="2031-03-09T16:00:00+01:00",
        from_=_address("Central warehouse", "Havnegata 12", "Tromsø", "9008", "NO"),
        to=_address("Front desk, second floor", "Königstraße 48", "Stuttgart", "70173", "DE"),
        parcels=[_parcel(seed) for seed in (1, 2, 3)],
        note='Ring the bell marked "Office".\nDo not leave outside.',
    )
)
BATCH = _json(_present(count_id=_uuid(3), warehouse="Central warehouse", shelves=[_shelf(it) for it in range(285)]))
