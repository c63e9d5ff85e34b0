title: Payment Id
description: Identifies a payment at the payment provider.
type: string
format: uuid
x-newtype: true
