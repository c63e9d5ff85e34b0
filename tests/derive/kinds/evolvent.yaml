format: 1
edition: 2
