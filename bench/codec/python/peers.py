"""The three events as pydantic models and as msgspec structs, with the contracts' constraints."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

import msgspec
from msgspec import Meta, Struct
from pydantic import AwareDatetime, BaseModel, Field

Currency = Literal["EUR", "GBP", "USD"]
Carrier = Literal["post", "courier", "freight", "pickup"]
Condition = Literal["new", "returned", "damaged"]
COUNTRY, SKU, TRACKING_CODE = "^[A-Z]{2}$", "^[A-Z]{3}-[0-9]{4}$", "^[A-Z]{2}[0-9]{9}[A-Z]{2}$"
Instant = Annotated[datetime, Meta(tz=True)]


class MoneyModel(BaseModel):
    amount: int = Field(ge=0)
    currency: Currency


class OrderModel(BaseModel):
    order_id: UUID
    total: MoneyModel
    quantity: int | None = Field(None, ge=1)
    coupon: str | None = Field(None, max_length=32)


class AddressModel(BaseModel):
    recipient: str = Field(min_length=1, max_length=100)
    street: str = Field(min_length=1, max_length=200)
    city: str = Field(min_length=1, max_length=100)
    postal_code: str = Field(max_length=16)
    country: str = Field(pattern=COUNTRY)


class ParcelModel(BaseModel):
    sku: str = Field(pattern=SKU)
    quantity: int = Field(ge=1)
    weight_kg: float = Field(gt=0, le=1000)
    value: MoneyModel
    packed_at: AwareDatetime
    fragile: bool | None = None


class ShipmentModel(BaseModel):
    shipment_id: UUID
    order_id: UUID
    carrier: Carrier
    tracking_code: str = Field(pattern=TRACKING_CODE)
    dispatched_at: AwareDatetime
    expected_at: AwareDatetime | None = None
    from_: AddressModel = Field(alias="from")
    to: AddressModel
    parcels: list[ParcelModel] = Field(min_length=1)
    note: str | None = Field(None, max_length=500)


class ShelfModel(BaseModel):
    item_id: UUID
    sku: str = Field(pattern=SKU)
    condition: Condition
    on_hand: int = Field(ge=0)
    difference: int | None = Field(None, ge=-100_000, le=100_000)
    unit_cost: float = Field(ge=0)
    counted_at: AwareDatetime
    remark: str | None = Field(None, max_length=200)


class BatchModel(BaseModel):
    count_id: UUID
    warehouse: str = Field(min_length=1, max_length=64)
    shelves: list[ShelfModel] = Field(max_length=10_000)


class MoneyStruct(Struct):
    amount: Annotated[int, Meta(ge=0)]
    currency: Currency


class OrderStruct(Struct):
    order_id: UUID
    total: MoneyStruct
    quantity: Annotated[int, Meta(ge=1)] | None = None
    coupon: Annotated[str, Meta(max_length=32)] | None = None


class AddressStruct(Struct):
    recipient: Annotated[str, Meta(min_length=1, max_length=100)]
    street: Annotated[str, Meta(min_length=1, max_length=200)]
    city: Annotated[str, Meta(min_length=1, max_length=100)]
    postal_code: Annotated[str, Meta(max_length=16)]
    country: Annotated[str, Meta(pattern=COUNTRY)]


class ParcelStruct(Struct):
    sku: Annotated[str, Meta(pattern=SKU)]
    quantity: Annotated[int, Meta(ge=1)]
    weight_kg: Annotated[float, Meta(gt=0, le=1000)]
    value: MoneyStruct
    packed_at: Instant
    fragile: bool | None = None


class ShipmentStruct(Struct, kw_only=True):
    shipment_id: UUID
    order_id: UUID
    carrier: Carrier
    tracking_code: Annotated[str, Meta(pattern=TRACKING_CODE)]
    dispatched_at: Instant
    expected_at: Instant | None = None
    from_: AddressStruct = msgspec.field(name="from")
    to: AddressStruct
    parcels: Annotated[list[ParcelStruct], Meta(min_length=1)]
    note: Annotated[str, Meta(max_length=500)] | None = None


class ShelfStruct(Struct, kw_only=True):
    item_id: UUID
    sku: Annotated[str, Meta(pattern=SKU)]
    condition: Condition
    on_hand: Annotated[int, Meta(ge=0)]
    difference: Annotated[int, Meta(ge=-100_000, le=100_000)] | None = None
    unit_cost: Annotated[float, Meta(ge=0)]
    counted_at: Instant
    remark: Annotated[str, Meta(max_length=200)] | None = None


class BatchStruct(Struct):
    count_id: UUID
    warehouse: Annotated[str, Meta(min_length=1, max_length=64)]
    shelves: Annotated[list[ShelfStruct], Meta(max_length=10_000)]
