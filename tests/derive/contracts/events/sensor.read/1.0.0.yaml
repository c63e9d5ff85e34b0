id: sensor.read
version: 1.0.0
description: Numbers, maps, tuples, an untagged union, and a condition.
payload:
  type: object
  required: [value, unit]
  properties:
    value: {type: number, exclusiveMinimum: -273.15, maximum: 1000}
    unit: {type: string}
    step: {type: number, multipleOf: 0.25}
    offset: {type: integer, minimum: -10, maximum: 10}
    position: {type: array, prefixItems: [{type: number}, {type: number}], items: false, minItems: 2}
    labels: {type: object, additionalProperties: {type: string, maxLength: 5}, maxProperties: 2}
    tags: {type: array, items: {type: string}, uniqueItems: true}
    channel: {type: [string, integer]}
    alarm:
      type: object
      required: [raised]
      properties:
        raised: {type: boolean}
        cause: {type: string}
      if: {properties: {raised: {const: true}}}
      then: {required: [cause]}
