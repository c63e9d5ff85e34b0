id: union.chosen
version: 1.0.0
payload:
  type: object
  properties:
    payment:
      type: object
      required: [kind]
      properties: {memo: {type: string, maxLength: 4}}
      unevaluatedProperties: false
      oneOf:
        - {properties: {kind: {enum: [credit, debit]}, digits: {type: string, minLength: 4}}, required: [digits]}
        - {properties: {kind: {const: cash}}}
    key: {type: [string, integer], minimum: 0}
    contact:
      anyOf:
        - {type: object, required: [inbox], properties: {inbox: {type: string}}}
        - {type: object, required: [pager], properties: {pager: {type: integer}}}
    level:
      oneOf: [{const: '+', x-rust-name: Up, description: More.}, {const: '-', x-rust-name: Down}]
    outcome:
      type: object
      required: [accepted]
      properties: {accepted: {type: boolean}, reason: {type: string}}
      if: {properties: {accepted: {const: false}}}
      then: {required: [reason, code], properties: {reason: {maxLength: 3}, code: {type: integer}}}
