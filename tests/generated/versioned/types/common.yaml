$defs:
  size: {type: string, enum: [small, medium]}
