id: tree.grown
version: 1.0.0
payload:
  anyOf:
    - {type: array, items: {$ref: '#'}, minItems: 2}
    - {type: array, items: {$ref: '#'}, maxItems: 1}
