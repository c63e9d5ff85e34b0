# The payload is written from the Rust type `TicketOpened`, by its test under EVOLVENT_UPDATE=1.
id: ticket.opened
version: 1.1.0
description: A customer asked for help.
payload:
  type: object
  required: [ticket_id, title, priority]
  properties:
    ticket_id: {type: string, format: uuid}
    title:
      type: string
      description: What the customer typed as the title.
      maxLength: 120
      minLength: 1
    priority: {$ref: '#/$defs/Priority'}
    order_id:
      type: [string, 'null']
      format: uuid
      description: The order that it is about, since 1.1.0.
  $defs:
    Priority:
      type: string
      description: How soon someone must answer.
      enum: [low, normal, urgent]
