id: parcel.sent
version: 1.1.0
description: A parcel is on its way.
subject: /code
partition_key: /weight
channels: [parcels]
payload:
  type: object
  required: [code]
  properties:
    code: {type: string, maxLength: 8, description: What is on the label.}
    weight: {type: integer, format: uint64}
    speed: {enum: [slow, fast], default: slow}
    fee: {$ref: ../../types/fee.yaml}
    to:
      oneOf:
        - {type: object, required: [kind, street], properties: {kind: {const: home}, street: {type: string}}}
        - {type: object, required: [kind, locker], properties: {kind: {const: locker}, locker: {type: integer}}}
    size:
      anyOf:
        - {type: object, required: [grams], properties: {grams: {type: integer, format: uint8}}}
        - {type: object, required: [grams], properties: {grams: {type: integer, format: uint64}, note: {type: string}}}
    position: {type: array, prefixItems: [{type: number}, {type: number}], minItems: 2, items: false}
  dependentSchemas:
    fee: {required: [weight]}
