$defs:
  size: {type: string, enum: [small, large]}
