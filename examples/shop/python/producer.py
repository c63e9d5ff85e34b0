"""The shop's checkout in Python: it sends an order as a CloudEvent for Kafka.

From this folder:

    evolvent generate --registry ../contracts --lang python --service checkout --out events
    python producer.py
"""

from datetime import datetime, timezone
from uuid import UUID

from events import EventError, cloudevents
from events.order_placed.v2 import Currency, Money, OrderId, OrderLine, OrderPlaced


def publish(order: OrderPlaced) -> None:
    """Prints what a Kafka client would be given. Leave out `id` and `time` for a random id and the present."""
    time = datetime(2031, 3, 9, 8, 15, tzinfo=timezone.utc)
    message = cloudevents.encode(order, source="/shop/checkout", mode="kafka", id="e1", time=time)
    print("topic:", order.CONTRACT.channels[0])
    for name, value in message.kafka_headers:
        print(f"{name}: {value.decode()}")
    print(message.body.decode())


def main() -> None:
    price = Money(amount=1999, currency=Currency.EUR)
    line = OrderLine(sku="MUG-0042", quantity=1, unit_price=price)
    order = OrderPlaced(order_id=OrderId(UUID("0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71")), lines=[line], total=price)
    publish(order)

    line.quantity = 0
    try:
        publish(order)
    except EventError as error:
        print("not sent:", error)


if __name__ == "__main__":
    main()
