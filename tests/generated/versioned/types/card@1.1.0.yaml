type: object
additionalProperties: false
required: [kind]
properties:
  kind: {const: card}
  limit: {$ref: money@1.1.0.yaml}
  holder: {type: string}
