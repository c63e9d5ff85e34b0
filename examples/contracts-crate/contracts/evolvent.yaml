format: 1
name: Fleet
namespace: com.example.fleet
