id: door.closed
version: 1.0.0
payload: {type: object}
payload: {type: string}
