produces:
  ride.billed: ^1.0
consumes:
  ride.booked: =1.0.0
  ride.rated: '>=1, <3'
