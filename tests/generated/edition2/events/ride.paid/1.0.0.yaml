id: ride.paid
version: 1.0.0
payload:
  type: object
  required: [kind]
  oneOf:
    - {required: [last_digits], properties: {kind: {const: credit}, last_digits: {type: string}}}
    - {properties: {kind: {const: cash}}}
