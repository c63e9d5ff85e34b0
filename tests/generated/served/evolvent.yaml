format: 1
edition: 2
lints: {missing-deprecation: off}
