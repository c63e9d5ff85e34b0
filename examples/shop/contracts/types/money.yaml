title: Money
description: An amount in one currency. It is a whole number, so sums never need rounding.
type: object
required: [amount, currency]
properties:
  amount:
    description: In the currency's smallest unit, so 1999 is 19.99 euros.
    type: integer
    minimum: 0
  currency:
    description: The ISO 4217 code.
    type: string
    enum: [EUR, GBP, USD]
