owner: team-rides
produces:
  trip.started: ^1.0
  trip.ended: ^1.1
