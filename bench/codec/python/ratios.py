"""Times checked reading as a multiple of `json.loads`, beside the peers. `run` generates the code and starts this."""

import json
import platform
import time
from collections.abc import Callable

import fastjsonschema
import msgspec
import peers
import samples
from events import Event
from events.order_placed.v1 import OrderPlaced
from events.shipment_dispatched.v1 import ShipmentDispatched
from events.stock_counted.v1 import StockCounted
from pydantic import BaseModel

ROUNDS = 101
BYTES_PER_ROUND = 200_000
UUID_FORMAT = r"^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}\Z"


def seconds(read: Callable[[bytes], object], data: bytes) -> float:
    """The processor time of one call."""
    calls = range(BYTES_PER_ROUND // len(data))
    start = time.process_time()
    for _ in calls:
        read(data)
    return (time.process_time() - start) / len(calls)


def report(data: bytes, ours: type[Event], model: type[BaseModel], struct: type[msgspec.Struct]) -> None:
    """Prints each reader's fastest round. They take turns, so that a change in the machine's load meets all alike."""
    validate = fastjsonschema.compile(ours.CONTRACT.inlined_schema(), formats={"uuid": UUID_FORMAT})
    event = ours.from_json(data)
    if event.to_json() != data:
        raise SystemExit(f"{ours.CONTRACT.id} does not come back as it was read")
    jobs: dict[str, Callable[[bytes], object]] = {
        "json.loads": json.loads,
        "from_json": ours.from_json,
        "fastjsonschema": lambda data: validate(json.loads(data)),
        "pydantic": model.model_validate_json,
        "msgspec": msgspec.json.Decoder(struct).decode,
        "to_json": lambda _: event.to_json(),
    }
    rounds = [{name: seconds(job, data) for name, job in jobs.items()} for _ in range(ROUNDS)]
    best = {name: min(times[name] for times in rounds) for name in jobs}
    print(f"{ours.CONTRACT.id}, {len(data)} bytes: json.loads takes {best['json.loads'] * 1e6:.1f} µs")
    for name in list(jobs)[1:]:
        print(f"  {name:15} {best[name] / best['json.loads']:5.2f}")


if __name__ == "__main__":
    print(f"Python {platform.python_version()}")
    report(samples.ORDER, OrderPlaced, peers.OrderModel, peers.OrderStruct)
    report(samples.SHIPMENT, ShipmentDispatched, peers.ShipmentModel, peers.ShipmentStruct)
    report(samples.BATCH, StockCounted, peers.BatchModel, peers.BatchStruct)
