id: ride.asked
version: 1.0.0
payload:
  type: object
  required: [seats, mail]
  dependentRequired: {card: [holder]}
  properties:
    seats: {type: integer, format: int32, minimum: 1}
    mail: {type: string, format: email}
    class: {enum: [basic, plus]}
    stops: {type: array, uniqueItems: true, items: {type: string, minLength: 2}}
    card: {type: string, pattern: "^[0-9]+$", x-sensitive: true}
    holder: {type: string}
    note: {type: string, not: {const: none}}
    rating: {type: number}
