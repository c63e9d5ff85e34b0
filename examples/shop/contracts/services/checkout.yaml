name: Checkout
description: The storefront. It keeps accounts and baskets, and shows customers where their orders are.
owner: team-storefront
produces:
  customer.registered: ^1.0
  order.placed: '>=1.1, <3'
  order.cancelled: ^1.0
consumes:
  payment.failed: ^1.0
  shipment.dispatched: ^1.0
  shipment.delivered: ^1.0
