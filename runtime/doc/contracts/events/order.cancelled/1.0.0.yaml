id: order.cancelled
version: 1.0.0
description: An order will not be delivered.
status: deprecated
deprecation: {notice: Read `reason` in 2.0.0., successor: 2.0.0}
payload:
  type: object
  required: [order_id]
  properties:
    order_id: {type: string}
examples:
  - {order_id: A-17}
