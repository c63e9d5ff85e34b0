id: ride.rated
version: 2.0.0
payload:
  type: object
  required: [liked, at]
  properties: {liked: {type: boolean}, at: {type: string, format: date-time}}
