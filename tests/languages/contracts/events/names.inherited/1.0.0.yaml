id: names.inherited
version: 1.0.0
description: Names that a JavaScript object or a Python class has already.
payload:
  type: object
  required: [constructor, from]
  additionalProperties: {type: integer}
  properties:
    constructor: {type: string}
    from: {enum: [None, name, value, mro, 'True']}
    __proto__: {type: object, properties: {length: {type: integer}}}
    toString: {type: string}
    hasOwnProperty: {type: boolean}
    list: {type: array, items: {type: string}}
    to_json: {type: integer}
    __class__: {enum: [true, 1, 0, false]}
    error:
      type: object
      required: [raw]
      oneOf:
        - properties: {raw: {const: $unknown}}
        - properties: {raw: {const: valueOf}, self: {type: number}}
