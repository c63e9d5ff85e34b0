id: stock.listed
version: 1.0.0
payload:
  type: object
  properties:
    numbers: {type: array, uniqueItems: true, items: {type: integer}}
    objects:
      type: array
      uniqueItems: true
      items: {type: object, required: [a], properties: {a: {type: integer}}}
    lists: {type: array, uniqueItems: true, items: {type: array, items: {type: integer}}}
