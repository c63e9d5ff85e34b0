title: Order Line
description: One product in an order, at the price that the customer saw.
type: object
required: [sku, quantity, unit_price]
properties:
  sku:
    description: The product's stock-keeping unit.
    type: string
    pattern: ^[A-Z]{3}-[0-9]{4}$
  quantity: {type: integer, minimum: 1}
  unit_price: {$ref: money.yaml}
