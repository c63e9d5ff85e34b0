{type: string, format: date-time, x-newtype: true, x-sensitive: true}
