id: ride.counted
version: 1.0.0
payload: {type: number, maximum: 18446744073709551615}
