id: names.clashed
version: 1.0.0
description: "Ends \"\"\"; raise SystemExit # \\N{x} \r\u202e and \\"
payload:
  type: object
  properties:
    from: {type: string, description: '"'}
    str: {type: string}
    list: {type: array, items: {type: string}}
    datetime: {type: string, format: date-time}
    later: {type: string, format: date-time}
    type: {type: integer}
    self: {type: integer}
    to_json: {type: integer}
    more_items: {type: boolean}
    __proto__: {type: integer}
    __class__: {type: integer}
    "a/\"'{b}\\\n": {type: string, enum: ["None", "name", "I", "'\"\n"]}
