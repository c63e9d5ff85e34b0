protocol: kafka
envelope: cloudevents
description: Each order's events, from checkout to cancellation.
