id: numbers.read
version: 1.0.0
payload:
  type: object
  properties:
    signed: {type: integer}
    unsigned: {type: integer, minimum: 0}
    share: {type: number, exclusiveMinimum: 0, maximum: 0.3}
    price: {type: number, multipleOf: 0.01}
    flag: {type: boolean}
    level: {enum: [1, true, [0], 0.10000000000000000001]}
    set: {type: array, uniqueItems: true}
    any: {}
