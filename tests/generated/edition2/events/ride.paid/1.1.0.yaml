id: ride.paid
version: 1.1.0
payload:
  type: object
  required: [kind]
  oneOf:
    - {required: [last_digits], properties: {kind: {enum: [bank_card, credit]}, last_digits: {type: string}}}
    - {properties: {kind: {const: cash}}}
