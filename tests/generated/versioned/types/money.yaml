type: object
required: [cents, currency]
properties:
  cents: {type: integer, maximum: 1000}
  currency: {type: string, enum: [EUR, US-D]}
