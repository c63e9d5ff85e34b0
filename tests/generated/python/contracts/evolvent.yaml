format: 1
languages: [python]
standards: [cloudevents]
lints: {past-tense: off}
