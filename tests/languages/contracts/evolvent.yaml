format: 1
edition: 2
languages: [rust, typescript, python]
lints: {past-tense: off}
