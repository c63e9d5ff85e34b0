id: order.placed
version: 1.1.0
name: Order Placed
description: The everyday case.
classification: {domain: order, severity: info}
subject: /order_id
partition_key: /total/currency
wire: {mega: order.made}
payload:
  type: object
  required: [order_id, total]
  properties:
    order_id: {type: string, format: uuid}
    total: {$ref: ../../types/money.yaml}
    quantity: {type: integer, minimum: 1}
    coupon: {type: string, maxLength: 8}
