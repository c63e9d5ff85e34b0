id: order.cancelled
version: 2.0.0
description: An order will not be delivered.
payload:
  type: object
  required: [order_id, reason]
  properties:
    order_id: {type: string}
    reason: {type: string}
examples:
  - {order_id: A-17, reason: out of stock}
