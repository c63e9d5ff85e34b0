id: order.placed
version: 1.0.0
payload:
  type: object
  required: [orderId, quantity]
  properties:
    orderId: {type: string}
    quantity: {type: integer, minimum: 1}
    delivery: {enum: [standard, express]}
