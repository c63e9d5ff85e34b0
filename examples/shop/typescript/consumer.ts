// Shipping, as a TypeScript consumer. It reads one CloudEvent from each line of its input.
//
//   evolvent generate --registry ../contracts --service shipping --lang typescript --out events
//   npx tsx consumer.ts < messages.jsonl

import { createInterface } from "node:readline";

import { decodeIncoming, EventError, type Incoming } from "./events/index.js";
import type { PaymentMethod } from "./events/payment_captured/v1.js";

function describeMethod(method: PaymentMethod): string {
  switch (method.kind) {
    case "card":
      return `with ${method.brand} ending in ${method.last_digits}`;
    case "bank_transfer":
      return "by bank transfer";
    default:
      // A later minor may add methods.
      return "in another way";
  }
}

// This needs no `default`, so a further line under the service's `consumes` fails `tsc` until it is handled.
function handle(event: Incoming): string {
  switch (event.kind) {
    case "OrderPlacedV2":
      return `reserve ${event.data.lines.map((line) => `${line.quantity} × ${line.sku}`).join(", ")}`;
    case "PaymentCapturedV1":
      return `ship order ${event.data.order_id}, paid ${describeMethod(event.data.method)}`;
    case "OrderCancelledV1":
      return `release order ${event.data.order_id}`;
    case "$unknown":
      return `ignore ${event.attributes.type}`;
  }
}

createInterface({ input: process.stdin }).on("line", (body) => {
  try {
    console.log(handle(decodeIncoming({ body })));
  } catch (error) {
    if (!(error instanceof EventError)) throw error;
    console.log(`set aside: ${error.message}`);
  }
});
