id: ride.timed
version: 1.0.0
payload:
  type: object
  properties:
    day: {type: string, format: date, default: '2031-03-09'}
    opens: {type: string, format: time}
    at: {type: array, items: {type: string, format: date-time}}
    born: {$ref: '#/$defs/birthday'}
    closes: {$ref: '#/$defs/closing'}
  $defs:
    birthday: {type: string, format: date, pattern: '^19', x-newtype: true}
    closing: {type: string, format: time, x-newtype: true}
