id: invoice.sent
version: 3.0.0
payload:
  type: object
  required: [total]
  properties:
    total: {$ref: ../../types/money.yaml}
    fees: {type: array, items: {$ref: ../../types/money.yaml}}
    from: {type: [string, 'null'], format: ipv4, pattern: '^10\.'}
  additionalProperties: {$ref: ../../types/money.yaml}
