format: 1
edition: 2
name: Fleet
namespace: com.example.fleet
