produces: [ride.booked, ride.rated, driver.joined]
