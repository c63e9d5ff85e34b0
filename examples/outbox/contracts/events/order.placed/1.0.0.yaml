id: order.placed
version: 1.0.0
name: Order Placed
status: deprecated
deprecation:
  notice: 1.x has no currency.
  successor: 2.0.0
description: A customer completed checkout.
subject: /order_id
partition_key: /customer
payload:
  type: object
  required: [order_id, customer, cents]
  properties:
    order_id: {type: string, format: uuid}
    customer: {type: string, minLength: 1}
    cents: {type: integer, minimum: 1}
examples:
  - {order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71, customer: c-1, cents: 1999}
