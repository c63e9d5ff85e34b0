id: trip.ended
version: 1.0.0
name: Trip Ended
description: A rider parked a scooter and locked it.
subject: /trip
payload:
  type: object
  required: [trip, to, minutes]
  properties:
    trip: {type: string, minLength: 1}
    to: {$ref: ../../types/position.yaml}
    minutes: {type: integer, minimum: 1, description: How many started minutes are charged.}
