owner: team-payments
consumes:
  trip.ended: ^1.0
