type: object
additionalProperties: false
required: [kind]
properties:
  kind: {const: card}
  limit: {$ref: money.yaml}
