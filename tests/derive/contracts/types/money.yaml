title: Money
type: object
required: [amount, currency]
properties:
  amount: {type: integer, minimum: 0}
  currency: {type: string, enum: [EUR, GBP, USD]}
