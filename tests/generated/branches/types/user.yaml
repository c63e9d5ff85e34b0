type: object
required: [login]
properties:
  login: {type: string}
