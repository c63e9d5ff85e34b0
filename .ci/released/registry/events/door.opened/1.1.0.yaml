id: door.opened
version: 1.1.0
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
waivers:
  - {rule: required-added, path: /by, reason: Every reader of badges has always sent it.}
  - {rule: length-tightened, path: /door, against: 1.0.0, reason: No door has a longer name.}
  - {rule: bound-tightened, path: /badges/*, reason: Only a hundred badges were made.}
