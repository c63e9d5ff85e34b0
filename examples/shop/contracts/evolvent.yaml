format: 1
edition: 2
languages: [rust, typescript, python]
name: Shop
description: The events of a small online shop, from checkout to the customer's door.
namespace: com.example.shop
standards: [cloudevents]
