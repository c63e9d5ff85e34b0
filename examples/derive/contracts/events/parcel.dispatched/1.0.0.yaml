id: parcel.dispatched
version: 1.0.0
name: Parcel Dispatched
description: A parcel left the warehouse.
subject: /parcelId
payload:
  type: object
  required: [parcelId, destination, service, weightGrams]
  properties:
    parcelId: {type: string, format: uuid}
    destination: {$ref: ../../types/address.yaml}
    service: {type: string, enum: [standard, express]}
    weightGrams: {type: integer, minimum: 1, maximum: 31500}
    note: {type: string, maxLength: 200}
    dock: {type: string, description: Where it was loaded.}
