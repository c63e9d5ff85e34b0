name: Shipping
description: Packs paid orders, books a carrier and follows each parcel to the door.
owner: team-logistics
produces:
  shipment.dispatched: ^1.0
  shipment.delivered: ^1.0
consumes:
  order.placed: ^2.0
  order.cancelled: ^1.0
  payment.captured: ^1.0
