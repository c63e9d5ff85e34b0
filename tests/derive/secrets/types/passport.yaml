type: object
x-sensitive: true
additionalProperties: false
properties:
  number: {type: string, maxLength: 6}
  visas: {type: array, items: {type: integer}}
