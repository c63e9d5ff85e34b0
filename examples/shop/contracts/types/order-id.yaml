title: Order Id
description: Identifies an order, from checkout to delivery.
type: string
format: uuid
x-newtype: true
