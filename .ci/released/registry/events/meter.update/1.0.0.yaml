id: meter.update
version: 1.0.0
payload:
  type: object
  properties:
    kilowatt_hours: {type: number, multipleOf: 0.01}
waivers:
  - {rule: past-tense, reason: The meters' maker chose the name.}
