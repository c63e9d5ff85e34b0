type: object
required: [recipient, street, city, postal_code, country]
properties:
  recipient: {type: string, minLength: 1, maxLength: 100}
  street: {type: string, minLength: 1, maxLength: 200}
  city: {type: string, minLength: 1, maxLength: 100}
  postal_code: {type: string, maxLength: 16}
  country: {type: string, pattern: '^[A-Z]{2}$'}
