id: lamp.lit
version: 0.1.0
status: draft
payload:
  type: object
  properties:
    watts: {type: number}
