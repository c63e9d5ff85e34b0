id: refund.issued
version: 1.0.0
name: Refund Issued
description: All or part of a payment was sent back the way it came. One payment can have several refunds.
owner: team-payments
classification: {domain: refund, severity: info, scope: internal}
subject: /refund_id
partition_key: /order_id
channels: [payments]
payload:
  type: object
  required: [refund_id, payment_id, order_id, amount]
  properties:
    refund_id: {type: string, format: uuid}
    payment_id: {$ref: ../../types/payment-id.yaml, description: The payment that is refunded.}
    order_id: {$ref: ../../types/order-id.yaml}
    amount: {$ref: ../../types/money.yaml}
    notify_customer: {type: boolean, default: true, description: Whether the customer gets an email about it.}
examples:
  - refund_id: 7e15b3c6-d2a8-4f70-9c41-e68b05a3d9f2
    payment_id: c41d7e02-3b9f-4a18-8d65-70fa2e9b1c43
    order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    amount: {amount: 1799, currency: EUR}
