protocol: kafka
envelope: cloudevents
description: Money that was taken, refused or returned.
