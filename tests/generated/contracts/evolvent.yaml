format: 1
lints: {id-pattern: off, past-tense: off}
