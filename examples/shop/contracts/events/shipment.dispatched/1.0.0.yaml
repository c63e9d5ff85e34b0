id: shipment.dispatched
version: 1.0.0
name: Shipment Dispatched
description: A carrier collected a parcel from the warehouse. A large order can leave in several parcels.
owner: team-logistics
classification: {domain: shipment, severity: info, scope: public}
subject: /shipment_id
partition_key: /order_id
channels: [shipments]
payload:
  type: object
  required: [shipment_id, order_id, carrier, tracking, ship_to]
  properties:
    shipment_id: {type: string, format: uuid}
    order_id: {$ref: ../../types/order-id.yaml}
    carrier: {type: string, enum: [dhl, ups, postnord]}
    tracking:
      type: object
      required: [number]
      properties:
        number: {type: string, pattern: '^[A-Z0-9]{8,30}$'}
        url: {type: string, format: uri, description: A page where the customer can follow the parcel.}
    ship_to: {$ref: ../../types/address.yaml}
    weight_kg: {type: number, exclusiveMinimum: 0}
    expected_on: {type: string, format: date, description: The day that the carrier expects to deliver.}
examples:
  - shipment_id: 9a62f0d8-47ce-4e31-a5b9-1d08c3e7f624
    order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    carrier: postnord
    tracking: {number: UA123456785NO, url: 'https://tracking.example.com/UA123456785NO'}
    ship_to: {recipient: Front desk, street: Storgata 1, city: Oslo, postal_code: '0155', country: 'NO'}
    weight_kg: 0.85
    expected_on: 2026-11-05
