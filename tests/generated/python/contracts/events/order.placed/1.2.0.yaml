id: order.placed
version: 1.2.0
description: A customer completed checkout.
subject: /order_id
partition_key: /order_id
channels: [orders]
payload:
  type: object
  required: [order_id, total]
  properties:
    order_id: {type: string, format: uuid}
    total: {$ref: ../../types/cents.yaml}
    placedAt: {type: string, format: date-time}
    coupon: {type: [string, 'null'], maxLength: 4, description: Null once it is withdrawn.}
    size: {type: string, enum: [small, large], default: small}
    card: {type: string, pattern: '^[0-9]{4}$', x-sensitive: true}
    place: {type: array, prefixItems: [{type: number}, {type: number}, {type: string}], minItems: 2, items: false}
    method:
      oneOf:
        - {type: object, required: [kind, iban], properties: {kind: {const: bank}, iban: {type: string}}}
        - {type: object, required: [kind], properties: {kind: {const: cash}}, additionalProperties: false}
    contact:
      anyOf:
        - {type: object, required: [email], properties: {email: {type: string, format: email}}}
        - {type: object, required: [phone], properties: {phone: {type: string}}}
  dependentRequired: {card: [method]}
  not: {required: [coupon, card]}
