type: object
description: A point on the map, in degrees.
required: [latitude, longitude]
properties:
  latitude: {type: number, minimum: -90, maximum: 90}
  longitude: {type: number, minimum: -180, maximum: 180}
