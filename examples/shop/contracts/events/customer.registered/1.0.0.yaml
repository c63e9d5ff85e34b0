id: customer.registered
version: 1.0.0
name: Customer Registered
description: Someone opened an account and confirmed their email address.
owner: team-storefront
classification: {domain: customer, severity: info, scope: internal}
subject: /customer_id
channels: [customers]
payload:
  type: object
  required: [customer_id, email, registered_at]
  properties:
    customer_id: {type: string, format: uuid}
    email: {type: string, format: email}
    locale:
      description: The language for emails and invoices.
      type: string
      pattern: ^[a-z]{2}(-[A-Z]{2})?$
      default: en
    consents:
      description: For each kind of message, whether the customer agreed to get it.
      type: object
      additionalProperties: {type: boolean}
    registered_at: {type: string, format: date-time}
examples:
  - customer_id: 5f3c2a90-81d4-4c6e-b7a2-93e0d1f45c28
    email: customer@example.com
    locale: nb-NO
    consents: {newsletter: false, delivery_updates: true}
    registered_at: 2026-10-28T18:20:45Z
