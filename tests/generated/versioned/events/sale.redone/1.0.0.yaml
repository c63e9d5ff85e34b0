id: sale.redone
version: 1.0.0
payload:
  type: object
  required: [price]
  properties:
    price: {$ref: ../../types/money@2.0.0.yaml}
