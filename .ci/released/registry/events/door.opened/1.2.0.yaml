id: door.opened
version: 1.2.0
subject: /door
rust_name: Opening
wire: {cloudevents: com.example.legacy.door-opened}
payload:
  type: object
  required: [door, by]
  properties:
    door: {type: string, maxLength: 32}
    by: {type: string}
    place: {$ref: ../../types/place.yaml}
    badges: {type: array, items: {type: integer, minimum: 0, maximum: 100}}
    forced: {type: boolean}
