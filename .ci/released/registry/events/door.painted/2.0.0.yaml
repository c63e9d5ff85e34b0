id: door.painted
version: 2.0.0
payload:
  type: object
  required: [colour]
  properties:
    colour: {type: string, pattern: '^#[0-9a-f]{6}$', x-rust-name: hex}
