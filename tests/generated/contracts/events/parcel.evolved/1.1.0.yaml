id: parcel.evolved
version: 1.1.0
description: Every minor change that could break source code written for 1.0.0.
payload:
  type: object
  required: [sender, recipient, fee, schema]
  properties:
    recipient: {type: string}
    sender: {type: string}
    fee: {$ref: ../../types/money.yaml}
    schema: {enum: [one, two]}
    tracking_code: {type: integer}
    trackingCode: {type: string, maxLength: 8}
    retries: {type: integer, default: 3}
    size: {enum: [Mb, mb, unknown]}
    weight: {type: number}
    stop: {type: object, properties: {minutes: {type: integer}}}
    route: {$ref: '#/$defs/Itinerary'}
    mode:
      oneOf:
        - {type: object, required: [by, knots], properties: {by: {const: boat}, knots: {type: number}}}
        - {type: object, required: [by], properties: {by: {const: bike}}}
        - {type: object, required: [by], properties: {by: {const: van}}}
  $defs:
    Itinerary:
      type: object
      properties:
        stop: {type: object, properties: {city: {type: string}, then: {$ref: '#/$defs/Itinerary'}}}
