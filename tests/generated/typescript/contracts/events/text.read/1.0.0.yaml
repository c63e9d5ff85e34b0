id: text.read
version: 1.0.0
description: 'Ends a comment: */ throw 1; /* @ts-nocheck'
payload:
  type: object
  properties:
    short: {type: string, minLength: 2, maxLength: 2}
    digit: {type: string, pattern: '^\d$'}
    any_one: {type: string, pattern: '^.$'}
    lenient: {type: string, pattern: '^[\w-.]+\_{,}/(?i:k)$'}
    at: {type: string, format: date-time}
    link: {type: string, format: uri-reference}
    host: {type: string, format: ipv6}
    mail: {type: string, format: email}
    quote: {enum: ['"; throw 1; "', '${1}\']}
    password: {type: string, pattern: '^.{8}', x-sensitive: true}
    headers:
      type: object
      additionalProperties: false
      properties: {host: {type: string}}
      patternProperties: {'^x-': {type: integer}}
