id: door.opened
version: 1.1.0
payload:
  type: object
  required: [door]
  properties:
    door: {type: boolean}
