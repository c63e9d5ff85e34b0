id: trip.started
version: 1.0.0
name: Trip Started
description: A rider unlocked a scooter.
subject: /trip
payload:
  type: object
  required: [trip, from]
  properties:
    trip: {type: string, minLength: 1}
    from: {$ref: ../../types/position.yaml}
