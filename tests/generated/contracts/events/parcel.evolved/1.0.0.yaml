id: parcel.evolved
version: 1.0.0
payload:
  type: object
  required: [sender, recipient, fee, schema]
  properties:
    sender: {type: string}
    recipient: {type: string}
    fee:
      type: object
      required: [currency, amount]
      properties:
        currency: {type: string, enum: [EUR, GBP]}
        amount: {type: integer, minimum: 0}
    schema: {const: one}
    trackingCode: {type: string, maxLength: 4}
    retries: {type: integer, default: 3}
    size: {enum: [mb]}
    route: {$ref: '#/$defs/Route'}
    mode:
      oneOf:
        - {type: object, required: [by], properties: {by: {const: van}}}
        - {type: object, required: [by], properties: {by: {const: bike}}}
  $defs:
    Route:
      type: object
      properties:
        stop: {type: object, properties: {city: {type: string}}}
