id: tree.grown
version: 1.0.0
payload:
  type: object
  properties:
    cause: {$ref: '#'}
    related: {type: array, items: {$ref: '#'}}
    nest: {$ref: '#/$defs/Nest'}
    sum: {$ref: '#/$defs/Term'}
  $defs:
    Nest: {type: array, items: {$ref: '#/$defs/Nest'}}
    Term:
      oneOf:
        - {type: object, required: [op, value], properties: {op: {const: literal}, value: {type: number}}}
        - {type: object, required: [op, of], properties: {op: {const: negate}, of: {$ref: '#/$defs/Term'}}}
