format: 1
lints: {older-type: off, past-tense: off}
