id: door.painted
version: 1.0.0
status: removed
deprecation: {notice: It names no colour., successor: 2.0.0}
payload:
  type: object
  properties:
    door: {type: string}
