id: numbers.read
version: 1.0.0
payload:
  type: object
  properties:
    count: {type: integer}
    small: {type: integer, format: uint8}
    wide: {type: integer, format: int64}
    huge: {type: integer, minimum: 0, maximum: 100000000000000000001}
    ratio: {type: number, maximum: 1}
    price: {type: number, multipleOf: 0.01}
    level: {enum: [0, 1, 2.5]}
    distinct: {type: array, uniqueItems: true}
    cents: {$ref: ../../types/cents.yaml, minimum: 1}
    anything: true
