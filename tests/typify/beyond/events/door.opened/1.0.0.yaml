id: door.opened
version: 1.0.0
description: typify panics on a condition.
payload:
  type: object
  properties:
    forced: {type: boolean}
  if: {required: [forced]}
  then: {required: [witness]}
