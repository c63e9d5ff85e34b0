id: token.issued
version: 1.0.0
payload: {type: string, format: uuid, x-sensitive: true}
