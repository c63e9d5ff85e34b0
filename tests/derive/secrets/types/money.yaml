type: object
required: [amount]
properties:
  amount: {type: integer, format: int32, minimum: 0}
