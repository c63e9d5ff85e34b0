id: cart.changed
version: 1.0.0
description: A tagged union at the root, with members that all cases share.
payload:
  type: object
  required: [cart]
  properties:
    cart: {type: integer, maximum: 10}
    note: {type: string}
  oneOf:
    - required: [type, data]
      properties:
        type: {const: added}
        data: {$ref: ../../types/money.yaml}
    - required: [type]
      properties:
        type: {const: emptied}
