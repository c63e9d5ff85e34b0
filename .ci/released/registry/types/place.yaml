title: Place
type: object
required: [floor]
properties:
  floor: {type: integer, minimum: 0, maximum: 40}
  wing: {type: string, enum: [east, west], default: east}
