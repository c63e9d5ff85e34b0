protocol: kafka
envelope: cloudevents
description: Parcels on their way to the customer.
