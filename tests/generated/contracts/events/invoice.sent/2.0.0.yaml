id: invoice.sent
version: 2.0.0
status: deprecated
deprecation: {notice: It has no currency., successor: 3.0.0}
payload: {type: object, required: [cents], properties: {cents: {type: integer, minimum: 0, maximum: 100}}}
