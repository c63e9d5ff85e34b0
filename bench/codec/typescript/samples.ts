// The three events of `../src/samples.rs`, as JSON.

function uuid(seed: number): string {
  const hex = BigInt.asUintN(128, BigInt(seed + 1) * 0x9e3779b97f4a7c15f39cc0605cedc835n).toString(16);
  return hex.padStart(32, "0").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function padded(value: number, digits = 2): string {
  return String(value).padStart(digits, "0");
}

function time(seed: number): string {
  const clock = [seed % 24, seed % 60, (seed * 7) % 60].map((part) => padded(part)).join(":");
  return `2031-03-${padded((seed % 28) + 1)}T${clock}.${padded((seed * 37) % 1000, 3)}Z`;
}

function sku(seed: number): string {
  return `${["MUG", "TEA", "POT"][seed % 3]}-${padded((seed * 41) % 10_000, 4)}`;
}

function euros(amount: number): object {
  return { amount, currency: "EUR" };
}

export const order = JSON.stringify({ order_id: uuid(0), total: euros(3598), quantity: 2, coupon: "WINTER10" });

export const shipment = JSON.stringify({
  shipment_id: uuid(1),
  order_id: uuid(2),
  carrier: "courier",
  tracking_code: "RR123456785NO",
  dispatched_at: time(5),
  expected_at: "2031-03-09T16:00:00+01:00",
  from: { recipient: "Central warehouse", street: "Havnegata 12", city: "Tromsø", postal_code: "9008", country: "NO" },
  to: {
    recipient: "Front desk, second floor",
    street: "Königstraße 48",
    city: "Stuttgart",
    postal_code: "70173",
    country: "DE",
  },
  parcels: [1, 2, 3].map((seed) => ({
    sku: sku(seed),
    quantity: seed,
    weight_kg: (seed * 135) / 100,
    value: euros(seed * 1999),
    packed_at: time(seed),
    fragile: seed === 1 ? true : undefined,
  })),
  note: 'Ring the bell marked "Office".\nDo not leave outside.',
});

export const batch = JSON.stringify({
  count_id: uuid(3),
  warehouse: "Central warehouse",
  shelves: Array.from({ length: 285 }, (_, seed) => ({
    item_id: uuid(seed),
    sku: sku(seed),
    condition: ["new", "new", "returned", "new", "damaged"][seed % 5],
    on_hand: (seed * 13) % 900,
    difference: seed % 3 === 0 ? (seed % 11) - 5 : undefined,
    unit_cost: (((seed * 170) % 9000) + 99) / 100,
    counted_at: time(seed),
    remark: seed % 7 === 0 ? "Moved to the lower shelf after the last count" : undefined,
  })),
});
