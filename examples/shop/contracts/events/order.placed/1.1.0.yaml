id: order.placed
version: 1.1.0
name: Order Placed
status: deprecated
deprecation:
  notice: 1.x cannot say which products were ordered. Read `lines` in 2.0.0.
  successor: 2.0.0
description: A customer completed checkout, perhaps with a coupon.
owner: team-storefront
classification: {domain: order, severity: info, scope: internal}
subject: /order_id
channels: [orders]
payload:
  type: object
  required: [order_id, total]
  properties:
    order_id: {$ref: ../../types/order-id.yaml}
    total: {$ref: ../../types/money.yaml, description: 'What the customer pays, with tax and delivery.'}
    quantity: {type: integer, minimum: 1, description: How many items the order has.}
    coupon: {type: string, maxLength: 32, description: The discount code that was applied.}
examples:
  - order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    total: {amount: 3598, currency: EUR}
    quantity: 2
    coupon: WINTER10
