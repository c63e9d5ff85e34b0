id: ride.booked
version: 1.0.0
payload:
  type: object
  required: [rider, fare, pickup]
  properties:
    rider: {$ref: ../../types/rider-id.yaml}
    fare: {$ref: ../../types/cents.yaml, minimum: 1}
    tip: {$ref: ../../types/cents.yaml}
    pickup:
      type: object
      required: [city, street]
      properties:
        city: {type: string}
        street: {type: string, minLength: 1}
