"""Posts to the webhook example with the Python `cloudevents` package: post_to_webhook.py PATH_OF_WEBHOOK"""

import http.client
import subprocess
import sys
from urllib.parse import urlsplit

from cloudevents.core.bindings.http import HTTPMessage, from_http_event, to_binary_event, to_structured_event
from cloudevents.core.v1.event import CloudEvent

ORDER_ID = "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71"
TRACE = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01"
# In binary mode this needs percent-encoding, and it comes back in the reply.
FLOW = 'Euro € "100%"'


def order(sku, major=2):
    price = {"amount": 1999, "currency": "EUR"}
    attributes = {
        "type": f"com.example.shop.order.placed.v{major}",
        "source": "/shop/checkout",
        "datacontenttype": "application/json",
        "correlationid": FLOW,
        "traceparent": TRACE,
    }
    lines = [{"sku": sku, "quantity": 1, "unit_price": price}]
    return CloudEvent(attributes, {"order_id": ORDER_ID, "lines": lines, "total": price})


def post(url, message):
    connection = http.client.HTTPConnection(url.hostname, url.port, timeout=30)
    connection.request("POST", url.path, message.body, message.headers)
    response = connection.getresponse()
    return response.status, HTTPMessage(dict(response.getheaders()), response.read())


def check(url, encode):
    status, answer = post(url, encode(order("MUG-0042")))
    assert (status, answer.body.decode()) == (202, f"picking order {ORDER_ID}, lines: 1\n"), answer

    sold_out = order("MUG-0000")
    status, answer = post(url, encode(sold_out))
    reply = from_http_event(answer)
    assert (status, reply.get_type()) == (200, "com.example.shop.order.cancelled.v1"), answer
    assert (reply.get_subject(), reply.get_data()["reason"]) == (ORDER_ID, "out_of_stock"), answer
    carried = [reply.get_extension(name) for name in ["causationid", "correlationid", "traceparent"]]
    assert carried == [sold_out.get_id(), FLOW, TRACE], answer

    status, answer = post(url, encode(order("mug")))
    assert status == 400 and b"/lines/0/sku" in answer.body, answer

    status, answer = post(url, encode(order("MUG-0042", major=9)))
    assert status == 202 and answer.body.startswith(b"set aside"), answer


with subprocess.Popen([sys.argv[1], "0"], stdout=subprocess.PIPE, text=True) as webhook:
    try:
        address = urlsplit(webhook.stdout.readline().split()[-1])
        for encoder in [to_binary_event, to_structured_event]:
            check(address, encoder)
            print(f"{encoder.__name__}: ok")
    finally:
        webhook.terminate()
