id: door.locked
version: 1.0.0
description: typify takes this one.
payload: {type: object, properties: {by: {type: string}}}
