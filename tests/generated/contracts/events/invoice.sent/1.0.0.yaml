id: invoice.sent
version: 1.0.0
status: removed
payload: {type: integer, minimum: 0}
