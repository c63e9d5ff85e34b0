title: Payment Method
description: How a customer pays. `kind` tells the methods apart.
oneOf:
  - title: Card
    type: object
    required: [kind, brand, last_digits]
    properties:
      kind: {const: card}
      brand: {type: string, enum: [visa, mastercard, amex, discover]}
      last_digits:
        description: The end of the card's number. The whole number never leaves the payment provider.
        type: string
        pattern: ^[0-9]{4}$
  - title: Bank Transfer
    type: object
    required: [kind, reference]
    properties:
      kind: {const: bank_transfer}
      reference:
        description: What the customer was asked to write on the transfer.
        type: string
        maxLength: 35
  - title: Gift Card
    type: object
    required: [kind, remaining]
    properties:
      kind: {const: gift_card}
      remaining: {$ref: money.yaml, description: What is left on the card afterwards.}
