id: service.deployed
version: 0.3.0
description: A new instance of a service runs in an environment.
wire: {cdevents: dev.cdevents.service.deployed}
payload:
  type: object
  required: [environment, artifactId]
  additionalProperties: false
  properties:
    artifactId: {type: string, minLength: 1}
    environment:
      type: object
      required: [id]
      additionalProperties: false
      properties:
        id: {type: string, minLength: 1}
        source: {type: string, minLength: 1, format: uri-reference}
