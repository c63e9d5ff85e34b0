{type: integer, minimum: 0, x-newtype: true}
