{type: string, format: uuid, x-newtype: true}
