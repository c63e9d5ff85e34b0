id: values.measured
version: 1.0.0
description: Every kind of scalar and container.
payload:
  type: object
  required: [id, closed_by]
  additionalProperties: false
  dependentRequired: {price: [at]}
  properties:
    id: {type: string, format: uuid}
    closed_by: {type: [string, 'null']}
    assignee: {type: [string, 'null'], default: null}
    at: {type: string, format: date-time, default: '2031-03-09T08:15:00Z'}
    shouted_id: {type: string, format: uuid, pattern: '^[0-9A-F-]+$'}
    attempts: {type: integer, minimum: 1, maximum: 10, default: 3}
    drift: {type: integer}
    small: {type: integer, format: int8}
    wide: {type: integer, minimum: -1, maximum: 18446744073709551615}
    price: {type: number, multipleOf: 0.01, exclusiveMinimum: 0, default: 3.14}
    sku: {type: string, pattern: '^[A-Z]{3}-\d{1,4}$', default: ABC-1}
    handle: {type: string, pattern: '^(?!sys-)[a-z-]+$', minLength: 2, maxLength: 5}
    state: {enum: [open, paid, unknown], default: open}
    speed: {enum: [auto, 0, '0', 2.5, true, null]}
    fix: {type: array, prefixItems: [{type: number}, {type: number}, {type: string}], minItems: 2, items: false}
    zones: {type: array, items: {type: string}, uniqueItems: true, maxItems: 3, default: [a]}
    labels: {type: object, additionalProperties: {type: integer, minimum: 0}, maxProperties: 2}
    headers: {type: object, patternProperties: {'^x-': {type: string}}, additionalProperties: false}
    legacy: {type: boolean, deprecated: true}
    banned: false
    anything: true
