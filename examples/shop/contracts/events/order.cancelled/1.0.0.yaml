id: order.cancelled
version: 1.0.0
name: Order Cancelled
description: An order was called off before it left the warehouse. If it was paid, `refund.issued` follows.
owner: team-storefront
classification: {domain: order, severity: info, scope: internal}
subject: /order_id
channels: [orders]
payload:
  type: object
  required: [order_id, reason, cancelled_at]
  properties:
    order_id: {$ref: ../../types/order-id.yaml}
    reason:
      type: string
      enum: [customer_request, out_of_stock, payment_failed, suspected_fraud]
    note: {type: string, maxLength: 500, description: What the customer or the support agent wrote.}
    cancelled_at: {type: string, format: date-time}
examples:
  - order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    reason: customer_request
    note: Ordered the wrong colour.
    cancelled_at: 2026-11-03T09:41:07Z
