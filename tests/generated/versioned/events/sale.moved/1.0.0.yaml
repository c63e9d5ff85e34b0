id: sale.moved
version: 1.0.0
payload:
  type: object
  required: [price]
  properties:
    price: {$ref: ../../types/money.yaml}
    fees: {type: array, items: {anyOf: [{$ref: ../../types/money.yaml}, {type: 'null'}]}}
    taxes: {type: object, additionalProperties: {$ref: ../../types/money.yaml}}
    size: {$ref: '../../types/common.yaml#/$defs/size'}
    method:
      oneOf:
        - $ref: ../../types/card.yaml
        - {type: object, required: [kind], properties: {kind: {const: cash}}}
    previous: {$ref: '#'}
