id: order.refunded
version: 1.0.0
description: Tagged unions, nullable members, and a closed object.
payload:
  type: object
  required: [refundedAt, method, reason, lines]
  additionalProperties: false
  properties:
    refundedAt: {type: string, format: date-time}
    reason: {type: [string, "null"], minLength: 2}
    agent: {type: [string, "null"], format: email}
    lines:
      type: array
      minItems: 1
      maxItems: 3
      items:
        type: object
        required: [sku]
        properties:
          sku: {type: string, pattern: '^[A-Z]{3}-[0-9]{2}$'}
          price: {$ref: ../../types/money.yaml}
    method:
      oneOf:
        - type: object
          required: [kind, digits]
          properties:
            kind: {const: card}
            digits: {type: string, pattern: '^[0-9]{4}$'}
            holder: {type: string}
        - type: object
          required: [kind]
          properties:
            kind: {const: cash}
channels: [refunds, audit]
