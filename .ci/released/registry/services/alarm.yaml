consumes: {door.opened: ^1.0}
