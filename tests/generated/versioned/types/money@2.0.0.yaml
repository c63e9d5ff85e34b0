type: object
required: [amount, currency]
properties:
  amount: {type: string}
  currency: {type: string, enum: [EUR]}
