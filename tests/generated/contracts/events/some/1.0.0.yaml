id: some
version: 1.0.0
description: An event that is no object, and whose type hides a name of the prelude.
payload:
  type: array
  items: {type: object, required: [ok], properties: {ok: {type: boolean}, note: {type: string, default: ''}}}
