id: order.placed
version: 1.0.0
description: The small event.
payload:
  type: object
  required: [order_id, total]
  properties:
    order_id: {type: string, format: uuid}
    total: {$ref: ../../types/money.yaml}
    quantity: {type: integer, minimum: 1}
    coupon: {type: string, maxLength: 32}
