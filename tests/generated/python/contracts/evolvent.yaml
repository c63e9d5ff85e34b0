format: 1
languages: [python]
lints: {past-tense: off}
