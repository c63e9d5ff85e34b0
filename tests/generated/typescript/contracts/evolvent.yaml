format: 1
languages: [typescript]
