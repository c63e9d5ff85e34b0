id: ride.rated
version: 1.0.0
status: deprecated
deprecation: {notice: It does not say when., successor: 3.0.0}
payload: {type: object, required: [liked], properties: {liked: {type: boolean}}}
