id: meter.counted
version: 1.0.0
description: Numbers at the edges of their types.
payload:
  type: object
  properties:
    small: {type: integer, format: int32}
    unsigned: {type: integer, format: uint64}
    count: {type: integer, minimum: 0}
    wide: {type: integer, minimum: 0, maximum: 100000000000000000000, default: 18446744073709551617}
    widest: {type: integer, minimum: 340282366920938463463374607431768211454, maximum: 340282366920938463463374607431768211455}
    share: {type: number, exclusiveMinimum: 0, maximum: 0.1}
    price: {type: number, multipleOf: 0.01}
    code: {enum: [1, 18446744073709551617, 18446744073709551618], default: 18446744073709551618}
    other: {type: integer, minimum: 0, maximum: 1e30, not: {const: 18446744073709551617}}
    ids: {type: array, uniqueItems: true, items: {type: integer, minimum: 0, maximum: 1e30}}
