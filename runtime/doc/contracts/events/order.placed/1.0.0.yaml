id: order.placed
version: 1.0.0
description: A customer completed checkout.
subject: /order_id
payload:
  type: object
  required: [order_id, total]
  additionalProperties: false
  properties:
    order_id: {type: string, minLength: 1}
    total: {type: integer, minimum: 0, description: In cents.}
    coupon: {type: string, maxLength: 8}
examples:
  - {order_id: A-17, total: 1999}
