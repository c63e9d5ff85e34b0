title: Address
description: Where a parcel goes.
type: object
required: [city, postalCode, country]
properties:
  city: {type: string, minLength: 1, maxLength: 100}
  postalCode: {type: string, maxLength: 16}
  country: {type: string, pattern: '^[A-Z]{2}$'}
