id: parcel.billed
version: 1.0.0
payload:
  type: object
  properties:
    fee: {$ref: ../../types/fee@1.1.0.yaml}
