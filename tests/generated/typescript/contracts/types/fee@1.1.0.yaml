type: object
properties:
  currency: {enum: [EUR, NOK]}
  tax: {type: boolean}
