id: shipment.dispatched
version: 1.0.0
description: The nested event of about 1 KB, with enums, patterns and timestamps.
payload:
  type: object
  required: [shipment_id, order_id, carrier, tracking_code, dispatched_at, from, to, parcels]
  properties:
    shipment_id: {type: string, format: uuid}
    order_id: {type: string, format: uuid}
    carrier: {type: string, enum: [post, courier, freight, pickup]}
    tracking_code: {type: string, pattern: '^[A-Z]{2}[0-9]{9}[A-Z]{2}$'}
    dispatched_at: {type: string, format: date-time}
    expected_at: {type: string, format: date-time}
    from: {$ref: ../../types/address.yaml}
    to: {$ref: ../../types/address.yaml}
    parcels:
      type: array
      minItems: 1
      items:
        type: object
        required: [sku, quantity, weight_kg, value, packed_at]
        properties:
          sku: {type: string, pattern: '^[A-Z]{3}-[0-9]{4}$'}
          quantity: {type: integer, minimum: 1}
          weight_kg: {type: number, exclusiveMinimum: 0, maximum: 1000}
          value: {$ref: ../../types/money.yaml}
          packed_at: {type: string, format: date-time}
          fragile: {type: boolean}
    note: {type: string, maxLength: 500}
