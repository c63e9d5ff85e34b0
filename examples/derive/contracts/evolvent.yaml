format: 1
namespace: com.example.parcels
