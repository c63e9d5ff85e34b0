id: tree.pruned
version: 1.0.0
description: A recursive payload.
payload:
  type: object
  required: [name]
  properties:
    name: {type: string, minLength: 1}
    branches: {type: array, items: {$ref: '#'}}
    graft: {$ref: '#'}
