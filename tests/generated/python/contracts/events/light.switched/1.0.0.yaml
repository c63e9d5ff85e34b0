id: light.switched
version: 1.0.0
payload: {type: string, enum: ['on', 'off']}
