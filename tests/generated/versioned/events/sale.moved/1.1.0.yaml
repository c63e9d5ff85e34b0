id: sale.moved
version: 1.1.0
payload:
  type: object
  required: [price]
  properties:
    price: {$ref: ../../types/money@1.1.0.yaml}
    fees: {type: array, items: {anyOf: [{$ref: ../../types/money@1.1.0.yaml}, {type: 'null'}]}}
    taxes: {type: object, additionalProperties: {$ref: ../../types/money@1.1.0.yaml}}
    size: {$ref: '../../types/common@1.1.0.yaml#/$defs/size'}
    method:
      oneOf:
        - $ref: ../../types/card@1.1.0.yaml
        - {type: object, required: [kind], properties: {kind: {const: cash}}}
    previous: {$ref: '#'}
