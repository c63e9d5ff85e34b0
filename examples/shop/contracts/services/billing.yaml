name: Billing
description: Takes and returns money through the payment provider, and keeps the ledger.
owner: team-payments
produces:
  payment.captured: ^1.0
  payment.failed: ^1.0
  refund.issued: ^1.0
consumes:
  customer.registered: ^1.0
  order.placed: ^2.0
  order.cancelled: ^1.0
