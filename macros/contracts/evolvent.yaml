# The registry that the examples in the API docs are compiled against.
format: 1
