description: An amount in a currency's smallest unit.
type: integer
minimum: 0
x-newtype: true
