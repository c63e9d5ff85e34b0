id: order.placed
version: 2.0.0
name: Order Placed
description: |
  A customer completed checkout. The prices are final and the stock is reserved, but **nothing is paid yet**:
  wait for `payment.captured` before you ship.
owner: team-storefront
classification: {domain: order, severity: info, scope: internal}
subject: /order_id
channels: [orders]
payload:
  type: object
  required: [order_id, lines, total]
  properties:
    order_id: {$ref: ../../types/order-id.yaml}
    customer_id:
      description: Absent when the customer checked out as a guest.
      type: string
      format: uuid
    lines:
      description: What was ordered. It is empty only in an event that was upgraded from 1.x.
      type: array
      maxItems: 200
      items: {$ref: ../../types/order-line.yaml}
    total: {$ref: ../../types/money.yaml, description: 'What the customer pays, with tax and delivery.'}
    coupon: {type: string, maxLength: 32, description: The discount code that was applied.}
    ship_to: {$ref: ../../types/address.yaml, description: Absent when the customer collects the order.}
examples:
  - order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    customer_id: 5f3c2a90-81d4-4c6e-b7a2-93e0d1f45c28
    lines:
      - {sku: MUG-0042, quantity: 2, unit_price: {amount: 1999, currency: EUR}}
    total: {amount: 3598, currency: EUR}
    coupon: WINTER10
    ship_to: {recipient: Front desk, street: Storgata 1, city: Oslo, postal_code: '0155', country: 'NO'}
