import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { build, evolvent, launch, scratch, serve, shop, watched, writeFiles } from "./support.js";

const site = build(shop, "shop");
const local = `${pathToFileURL(site)}/`;
const browser = await launch();
after(() => browser.close());

const pagesOf = (folder) => readdirSync(folder, { recursive: true }).filter((it) => /(?<!\/index)\.html$/.test(it));

async function search(page, words) {
  await page.keyboard.press("/");
  await page.keyboard.type(words);
  await page.locator("[role=listbox] a").first().waitFor();
}

async function tour(page, base) {
  await page.goto(`${base}index.html`);
  await search(page, "coupon");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${base}events/order.placed/latest.html#field.coupon`);
  assert.match(await page.innerText(":target"), /coupon.*at most 32 characters.*since 1\.1/s);

  await page.click(".switcher summary");
  await page.click(".switcher a:has-text('1.1.0')");
  await page.waitForURL(`${base}events/order.placed/1.1.0.html#field.coupon`);
  assert.match(await page.innerText(".notice"), /deprecated/);

  await page.click(".sections a:has-text('History')");
  await page.waitForURL(`${base}events/order.placed/history.html`);
  assert.match(await page.innerText("[id='v2.0.0']"), /Backward\s+breaking.*A 1\.1\.0 event that 2\.0\.0 refuses/s);

  await page.click(".sections a:has-text('Flow')");
  await page.click("svg.across a:has-text('Billing')");
  await page.waitForURL(`${base}services/billing.html`);
  assert.equal(await page.innerText("h1"), "Billing");
}

test("from a field to a service, opened from disk", () => watched(browser, local, {}, (page) => tour(page, local)));

test("from a field to a service, under a sub-path", async (t) => {
  const base = await serve(site, t);
  await watched(browser, base, {}, (page) => tour(page, base));
});

test("a console error or a request to elsewhere would fail these tests", async () => {
  await assert.rejects(watched(browser, local, {}, (page) => page.evaluate(() => console.error("broken"))), /broken/);
  const leave = (page) => page.goto(`${local}index.html`).catch(() => {});
  await assert.rejects(watched(browser, `${local}events/`, {}, leave), /request: file:/);
});

test("search finds ids, prose and the fields of old versions, by keyboard", () =>
  watched(browser, local, {}, async (page) => {
    await page.goto(`${local}types/money.html`);
    for (const [words, target] of [
      ["refund.issued", "events/refund.issued/latest.html"],
      ["ledger", "services/billing.html"],
      ["placed quantity items", "events/order.placed/1.1.0.html#field.quantity"],
    ]) {
      await search(page, words);
      assert.equal(await page.getAttribute("[aria-selected=true]", "href"), `../${target}`);
      await page.keyboard.press("Escape");
    }
    await search(page, "currency");
    await page.keyboard.press("ArrowDown");
    assert.equal(await page.getAttribute("[aria-selected=true]", "id"), "search-result-1");
  }));

test("the filters and the theme outlast a reload", () =>
  watched(browser, local, { colorScheme: "light" }, async (page) => {
    await page.goto(`${local}index.html`);
    await page.selectOption("[name=owner]", "team-payments");
    await page.fill("[name=text]", "attempt");
    await page.click(".theme");
    await page.reload();
    assert.deepEqual(await page.locator(".events strong:visible").allInnerTexts(), ["Payment Failed"]);
    assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), "dark");
  }));

test("without JavaScript the tabs and the switcher work", () =>
  watched(browser, local, { javaScriptEnabled: false }, async (page) => {
    await page.goto(`${local}events/order.placed/latest.html`);
    assert.equal(await page.locator("button:visible").count(), 0);
    await page.focus(".tabs input:checked");
    await page.keyboard.press("ArrowRight");
    assert.equal(JSON.parse(await page.innerText(".tabs pre:visible")).specversion, "1.0");
    await page.click(".switcher summary");
    await page.click(".switcher a:has-text('1.0.0')");
    await page.waitForURL(`${local}events/order.placed/1.0.0.html`);
  }));

test("no page is wider than a phone", () =>
  watched(browser, local, { viewport: { width: 360, height: 700 }, colorScheme: "dark" }, async (page) => {
    for (const path of pagesOf(site).filter((it) => !it.startsWith("events") || /order\.placed|payment\.failed/.test(it))) {
      await page.goto(local + path);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, path);
    }
  }));

test("a contract's text runs nothing and loads nothing, even without the security policy", async () => {
  const text = "</script><script>alert(1)</script><img src=x onerror=alert(2)>{{root}}";
  const description = `${text}\n\n[link](javascript:alert(3)) ![image](https://example.com/x.png)`;
  const payload = { type: "object", properties: { [text]: { description, enum: [text] } } };
  const registry = writeFiles(join(scratch, "hostile-contracts"), {
    "evolvent.yaml": { format: 1, name: text, description },
    "events/door.opened/1.0.0.json": { id: "door.opened", version: "1.0.0", name: text, description, payload },
    "services/door.json": { name: text, owner: text, description, produces: ["door.opened"] },
  });
  const out = build(registry, "hostile");
  const base = `${pathToFileURL(out)}/`;
  await watched(browser, base, { bypassCSP: true }, async (page) => {
    for (const path of pagesOf(out)) {
      await page.goto(base + path);
      assert.equal(await page.locator("main script, main img, a[href^='javascript']").count(), 0, path);
    }
    await search(page, "<img");
    assert.deepEqual(await page.locator("[role=option] strong").allTextContents(), [text, text, text]);
  });
});

test("the preview rebuilds on a change, and keeps the old site while the registry has errors", async (t) => {
  const registry = writeFiles(join(scratch, "edited-contracts"), { "evolvent.yaml": { format: 1 } });
  const save = (keys) => writeFiles(registry, { "events/door.opened/1.0.0.json": { id: "door.opened", version: "1.0.0", payload: {}, ...keys } });
  const out = join(scratch, "edited");
  const server = spawn(evolvent, ["docs", "--registry", registry, "--serve", "--port", "0", "--out", out]);
  t.after(() => server.kill());
  let [printed, base] = [""];
  while (!(base = printed.match(/http:\/\/127\.0\.0\.1:\d+\//)?.[0])) {
    printed += await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
  }
  await watched(browser, base, {}, async (page) => {
    await page.goto(base);
    save({ name: "First" });
    await page.getByText("First").waitFor();
    save({ nmae: "Second" });
    await page.getByRole("alert").filter({ hasText: "nmae" }).waitFor();
    assert.equal(await page.innerText(".events strong"), "First");
    assert.match(readFileSync(join(out, "index.html"), "utf8"), /First/);
    save({ name: "Third" });
    await page.getByText("Third").waitFor();
  });
});
