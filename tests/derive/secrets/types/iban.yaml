type: string
pattern: "^DE"
x-newtype: true
x-sensitive: true
