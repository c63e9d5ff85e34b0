title: Address
description: Where a parcel can be delivered.
type: object
required: [recipient, street, city, postal_code, country]
properties:
  recipient: {type: string, minLength: 1, maxLength: 100}
  street: {type: string, minLength: 1, maxLength: 200}
  city: {type: string, minLength: 1, maxLength: 100}
  postal_code: {type: string, maxLength: 16}
  country:
    description: The two-letter ISO 3166 code.
    type: string
    pattern: ^[A-Z]{2}$
