# Clippy has a lint against each of these names.
id: ride.named
version: 1.0.0
payload:
  type: object
  required: [foo, '1']
  properties:
    foo: {type: boolean}
    '1': {type: boolean}
    from_city: {type: string, default: Oslo}
    values: {enum: [low, high]}
