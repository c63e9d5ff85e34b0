id: names.read
version: 1.0.0
payload:
  type: object
  additionalProperties: false
  required: [constructor]
  properties:
    constructor: {type: string}
    __proto__: {type: integer, format: int64}
    toString: {type: string}
    class: {type: boolean}
    first name: {type: string}
    '7': {type: string}
    shared: {type: object, additionalProperties: false, patternProperties: {'^x-': {type: integer}}}
