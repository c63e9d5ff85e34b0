description: Who rides.
type: string
format: uuid
x-newtype: true
