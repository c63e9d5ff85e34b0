id: filter.saved
version: 1.0.0
payload:
  oneOf:
    - {type: object, required: [not], properties: {not: {$ref: '#'}}, additionalProperties: false}
    - {type: object, required: [all], properties: {all: {type: array, items: {$ref: '#'}}}}
    - {type: object, required: [equals], properties: {equals: {type: string}}}
