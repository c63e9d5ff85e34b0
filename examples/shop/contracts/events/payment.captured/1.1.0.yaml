id: payment.captured
version: 1.1.0
name: Payment Captured
description: The money for an order has arrived, so the order may be shipped.
owner: team-payments
classification: {domain: payment, severity: info, scope: internal}
subject: /payment_id
partition_key: /order_id
ordering_key: /order_id
channels: [payments]
payload:
  type: object
  required: [payment_id, order_id, amount, method, captured_at]
  properties:
    payment_id: {$ref: ../../types/payment-id.yaml}
    order_id: {$ref: ../../types/order-id.yaml}
    amount: {$ref: ../../types/money.yaml}
    method: {$ref: ../../types/payment-method@1.1.0.yaml}
    captured_at: {type: string, format: date-time, description: When the provider confirmed it.}
examples:
  - payment_id: c41d7e02-3b9f-4a18-8d65-70fa2e9b1c43
    order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    amount: {amount: 3598, currency: EUR}
    method: {kind: card, brand: visa, last_digits: '4242'}
    captured_at: 2026-11-03T09:15:32.120Z
