id: ride.billed
version: 1.0.0
payload: {type: object, properties: {note: {type: string}}}
