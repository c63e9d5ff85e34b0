id: shift.worked
version: 1.0.0
payload:
  type: object
  properties:
    start: {type: string, format: date-time}
    end: {type: [string, "null"], format: date-time}
    day: {type: string, format: date}
    pause: {type: string, format: time}
    stamp: {type: integer}
    text: {type: string}
    wage: {type: string, pattern: "^[0-9.]+$"}
    paid: {type: boolean}
