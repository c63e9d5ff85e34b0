protocol: kafka
envelope: cloudevents
description: New accounts.
