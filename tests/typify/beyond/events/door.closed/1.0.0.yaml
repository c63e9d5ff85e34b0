id: door.closed
version: 1.0.0
description: typify gives both objects one name.
payload:
  type: object
  properties:
    last: {$ref: '#/$defs/door_closed'}
  $defs:
    door_closed: {type: object, properties: {by: {type: string}}}
