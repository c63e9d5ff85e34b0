id: stock.counted
version: 1.0.0
description: The batch of about 50 KB.
payload:
  type: object
  required: [count_id, warehouse, shelves]
  properties:
    count_id: {type: string, format: uuid}
    warehouse: {type: string, minLength: 1, maxLength: 64}
    shelves:
      type: array
      maxItems: 10000
      items:
        type: object
        required: [item_id, sku, condition, on_hand, unit_cost, counted_at]
        properties:
          item_id: {type: string, format: uuid}
          sku: {type: string, pattern: '^[A-Z]{3}-[0-9]{4}$'}
          condition: {type: string, enum: [new, returned, damaged]}
          on_hand: {type: integer, minimum: 0}
          difference: {type: integer, minimum: -100000, maximum: 100000}
          unit_cost: {type: number, minimum: 0}
          counted_at: {type: string, format: date-time}
          remark: {type: string, maxLength: 200}
