$defs:
  size: {type: string, enum: [small]}
