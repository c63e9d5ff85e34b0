format: 1
edition: 2
namespace: com.example.shop
