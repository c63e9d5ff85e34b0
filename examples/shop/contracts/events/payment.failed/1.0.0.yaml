id: payment.failed
version: 1.0.0
name: Payment Failed
description: One attempt to take the money for an order failed. The order stays open while attempts remain.
owner: team-payments
classification: {domain: payment, severity: warn, scope: internal}
subject: /payment_id
partition_key: /order_id
ordering_key: /order_id
channels: [payments]
payload:
  type: object
  required: [payment_id, order_id, method, cause, attempt, retry_at]
  properties:
    payment_id: {$ref: ../../types/payment-id.yaml}
    order_id: {$ref: ../../types/order-id.yaml}
    method: {$ref: ../../types/payment-method.yaml}
    cause:
      type: string
      enum: [declined, expired, insufficient_funds, provider_unavailable]
    attempt: {type: integer, minimum: 1, maximum: 5, description: 'Which attempt this was, from 1.'}
    retry_at:
      description: When the next attempt is due, or `null` after the last one.
      type: [string, 'null']
      format: date-time
examples:
  - payment_id: c41d7e02-3b9f-4a18-8d65-70fa2e9b1c43
    order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    method: {kind: card, brand: mastercard, last_digits: '4444'}
    cause: provider_unavailable
    attempt: 1
    retry_at: 2026-11-03T09:15:00Z
