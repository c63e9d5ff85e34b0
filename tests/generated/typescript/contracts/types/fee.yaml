type: object
properties:
  currency: {enum: [EUR]}
