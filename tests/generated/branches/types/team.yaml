type: object
required: [slug]
properties:
  slug: {type: string}
