# The members are in another order, and on its own `UsD` would take the name of `US-D`.
type: object
required: [currency, cents]
properties:
  note: {type: string}
  currency: {type: string, enum: [EUR, UsD, US-D, CHF]}
  cents: {type: integer, maximum: 2000}
