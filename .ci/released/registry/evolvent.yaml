# Waivers of each kind, every status and the keys that the lock records.
format: 1
name: Building
namespace: com.example.building
lints: {past-tense: error}
