id: account.opened
version: 1.0.0
payload:
  type: object
  properties:
    name: {type: string, pattern: "^[A-Z]"}
    pin: {type: string, pattern: "^p", x-sensitive: true}
    iban: {$ref: ../../types/iban.yaml}
    ibans: {type: array, maxItems: 2, items: {$ref: ../../types/iban.yaml}}
    passport: {$ref: ../../types/passport.yaml}
    salary: {$ref: ../../types/money.yaml, x-sensitive: true}
    fee: {$ref: ../../types/money.yaml}
    faith: {enum: [none, some], x-sensitive: true}
    phone:
      anyOf: [{type: string, pattern: "^0", x-sensitive: true}, {type: "null"}]
    scores:
      type: object
      propertyNames: {pattern: "^u", x-sensitive: true}
      additionalProperties: {type: integer, maximum: 9}
    answers:
      type: object
      additionalProperties: {type: string, x-sensitive: true}
    pair:
      type: array
      minItems: 2
      items: false
      prefixItems: [{type: string}, {type: string, x-sensitive: true}]
    login:
      oneOf:
        - {type: object, required: [kind], properties: {kind: {const: password}, value: {type: string, x-sensitive: true}}}
        - {type: object, required: [kind], properties: {kind: {const: guest}, value: {type: string}}}
    contact:
      anyOf:
        - {type: object, required: [mail], properties: {mail: {type: string, format: email, x-sensitive: true}}}
        - {type: object, required: [desk], properties: {desk: {type: integer}}}
    born: {$ref: ../../types/born-at.yaml}
    note: {type: string}
    heir: {$ref: "#"}
  if: {required: [name]}
  then:
    properties:
      note: {maxLength: 6, x-sensitive: true}
