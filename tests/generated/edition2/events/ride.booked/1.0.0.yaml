id: ride.booked
version: 1.0.0
payload:
  description: 'Quotes such as "## and é stay text.'
  type: object
  required: [rider, plate, fare, class, stop]
  properties:
    rider: {$ref: ../../types/rider-id.yaml}
    plate: {$ref: '#/$defs/plate'}
    fare: {$ref: '#/$defs/cents'}
    tip: {$ref: '#/$defs/cents', minimum: 50, default: 100}
    distance: {$ref: '#/$defs/kilometres'}
    host: {$ref: '#/$defs/host'}
    class: {enum: [van, economy, Premium]}
    seats: {enum: [10, 2, many, null, 18446744073709551618, 18446744073709551617]}
    stop: {$ref: '#/$defs/stop'}
    # Its type has the name that the struct of a stop's required members would like.
    required_stop: {enum: [first, last]}
    notes:
      type: array
      maxItems: 3
      items: {type: object, additionalProperties: {type: string, minLength: 1}}
    floor: {type: [integer, string]}
  $defs:
    plate: {type: string, pattern: '^[A-Z]{3}[0-9]{3}$', x-newtype: true}
    cents: {type: integer, minimum: 0, maximum: 100000, x-newtype: true}
    kilometres: {type: number, exclusiveMinimum: 0, x-newtype: true}
    host: {type: string, format: ipv4, x-newtype: true}
    stop:
      type: object
      required: [name, next]
      properties:
        name: {type: string}
        next: {anyOf: [{$ref: '#/$defs/stop'}, {type: 'null'}]}
examples:
  - {rider: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71, plate: ABC123, fare: 950, class: van, stop: {name: Pier, next: null}}
