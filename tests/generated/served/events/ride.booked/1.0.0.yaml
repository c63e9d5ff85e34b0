id: ride.booked
version: 1.0.0
subject: /ride
wire: {oep41: com.example.taxi.ride.booked, cdevents: dev.cdeventsx.taxi-ride.booked}
payload:
  type: object
  additionalProperties: false
  required: [ride, class]
  properties:
    ride: {type: string, minLength: 1}
    class: {type: string, enum: [basic, van]}
    zone: {type: string, pattern: '^[A-Z]{2}$'}
    seats: {type: integer, minimum: 1, maximum: 4}
    pays:
      oneOf:
        - {type: object, required: [by], properties: {by: {const: cash}}}
        - {type: object, required: [by], properties: {by: {const: card}}}
