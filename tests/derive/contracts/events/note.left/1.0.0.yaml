id: note.left
version: 1.0.0
description: Unions that only the evaluator can judge.
payload:
  type: object
  required: [body]
  properties:
    body:
      oneOf:
        - type: object
          required: [text, language]
          properties:
            text: {type: string}
            language: {type: [string, "null"]}
            font: {type: string}
        - type: object
          required: [url]
          properties:
            url: {type: string, format: uri}
    state:
      oneOf:
        - {type: string, enum: [open]}
        - type: object
          required: [closed]
          properties:
            closed: {type: object, required: [by], properties: {by: {type: string}, why: {type: string}}}
        - type: object
          required: [moved]
          properties:
            moved: {type: array, prefixItems: [{type: integer}, {type: integer}], items: false, minItems: 2}
        - type: object
          required: [pinned]
          properties:
            pinned: {type: boolean}
    raw: {}
