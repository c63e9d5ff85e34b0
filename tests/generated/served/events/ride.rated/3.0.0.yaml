id: ride.rated
version: 3.0.0
payload:
  type: object
  required: [stars, at]
  properties: {stars: {type: integer, minimum: 1, maximum: 5}, at: {type: string, format: date-time}}
