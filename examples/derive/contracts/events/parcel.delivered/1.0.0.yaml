id: parcel.delivered
version: 1.0.0
name: Parcel Delivered
description: A parcel reached its recipient, or a locker near them.
subject: /parcelId
payload:
  type: object
  required: [parcelId, deliveredAt, handover]
  properties:
    parcelId: {type: string, format: uuid}
    deliveredAt: {type: string, format: date-time}
    handover:
      oneOf:
        - type: object
          required: [kind, signer]
          properties:
            kind: {const: person}
            signer: {type: string, minLength: 1}
        - type: object
          required: [kind, compartment]
          properties:
            kind: {const: locker}
            compartment: {type: integer, minimum: 1}
