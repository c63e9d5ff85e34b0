id: shipment.delivered
version: 1.0.0
name: Shipment Delivered
description: The carrier reported a parcel as delivered. The period for returns starts now.
owner: team-logistics
classification: {domain: shipment, severity: info, scope: public}
subject: /shipment_id
partition_key: /order_id
channels: [shipments]
payload:
  type: object
  required: [shipment_id, order_id, delivered_at]
  properties:
    shipment_id: {type: string, format: uuid}
    order_id: {$ref: ../../types/order-id.yaml}
    delivered_at: {type: string, format: date-time, description: In the time zone of the address.}
    left_with: {type: string, enum: [recipient, neighbour, pickup_point, mailbox]}
examples:
  - shipment_id: 9a62f0d8-47ce-4e31-a5b9-1d08c3e7f624
    order_id: 0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71
    delivered_at: 2026-11-05T13:02:00+01:00
    left_with: recipient
