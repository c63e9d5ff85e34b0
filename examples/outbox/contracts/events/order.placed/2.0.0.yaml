id: order.placed
version: 2.0.0
name: Order Placed
description: A customer completed checkout.
subject: /order_id          # also the ordering key, since the contract names no other
partition_key: /customer
payload:
  type: object
  required: [order_id, customer, cents, currency]
  properties:
    order_id: {type: string, format: uuid}
    customer: {type: string, minLength: 1}
    cents: {type: integer, minimum: 1}
    currency: {type: string, minLength: 3, maxLength: 3}
examples:
  - {order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71, customer: c-1, cents: 1999, currency: EUR}
