id: door.opened
version: 1.0.0
payload:
  type: object
  properties:
    door: {type: boolean}
