id: payment.made
version: 1.0.0
payload:
  type: object
  properties:
    payer: {$ref: ../../types/user.yaml}
    approver:
      oneOf: [{$ref: ../../types/user.yaml}, {$ref: ../../types/team.yaml}]
    fee: {$ref: '#/$defs/cents'}
    tip: {$ref: '#/$defs/cents', minimum: 10}
    # As schemars writes an internally tagged enum whose variant holds another.
    outcome:
      oneOf:
        - type: object
          required: [type]
          properties:
            type: {type: string, const: paid}
            note: {type: string}
          $ref: '#/$defs/method'
        - type: object
          required: [type]
          properties:
            type: {type: string, const: refused}
    receipt:
      oneOf:
        - {type: object, required: [id, sent, email], properties: {id: {type: string}, sent: {type: boolean}, email: {type: string}}}
        - {type: object, required: [id, sent, phone], properties: {id: {type: string}, sent: {type: boolean}, phone: {type: string}}}
  $defs:
    cents: {type: integer, maximum: 1000, x-newtype: true}
    method:
      oneOf:
        - type: object
          required: [kind, last_digits]
          properties:
            kind: {type: string, const: card}
            last_digits: {type: integer, format: uint16}
        - type: object
          required: [kind, iban]
          properties:
            kind: {type: string, const: bank}
            iban: {type: string}
