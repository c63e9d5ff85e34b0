id: order.placed
version: 1.0.0
description: A customer completed checkout.
wire: {cloudevents: com.example.order.placed}
payload:
  type: object
  required: [order_id, placed_at, lines, total]
  properties:
    order_id: {type: string, format: uuid}
    placed_at: {type: string, format: date-time}
    coupon: {type: string, maxLength: 32}
    lines:
      type: array
      maxItems: 200
      items:
        type: object
        required: [sku, quantity, unit_price]
        properties:
          sku: {type: string, pattern: '^[A-Z]{3}-[0-9]{4}$'}
          quantity: {type: integer, minimum: 1}
          unit_price: {$ref: '#/$defs/money'}
    total: {$ref: '#/$defs/money'}
  $defs:
    money:
      type: object
      required: [amount, currency]
      properties:
        amount: {type: integer, minimum: 0}
        currency: {type: string, enum: [EUR, GBP, USD]}
