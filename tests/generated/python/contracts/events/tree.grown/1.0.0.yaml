id: tree.grown
version: 1.0.0
payload: {type: array, items: {$ref: '#'}}
