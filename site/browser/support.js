// Test helpers: the browser, the evolvent command, and a page that records errors and unexpected requests.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

const repository = fileURLToPath(new URL("../..", import.meta.url));
export const shop = join(repository, "examples/shop/contracts");
export const evolvent = process.env.EVOLVENT ?? join(repository, "target/debug/evolvent");
export const scratch = mkdtempSync(join(tmpdir(), "evolvent-browser-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function launch() {
  const folders = process.env.PATH.split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((it) => join(it, name)));
  const executablePath = candidates.find(existsSync);
  assert.ok(executablePath, "there is no chromium on PATH");
  const args = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  return chromium.launch({ executablePath, args });
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), JSON.stringify(content));
  }
  return folder;
}

export function build(registry, name) {
  const out = join(scratch, name);
  execFileSync(evolvent, ["docs", "--registry", registry, "--out", out], { stdio: "pipe" });
  return out;
}

// Serves a folder under a sub-path, as GitHub Pages does.
export async function serve(folder, test) {
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
  const server = createServer(({ url }, response) => {
    const [, path] = new URL(url, "http://localhost").pathname.match(/^\/team\/events\/(.+)/) ?? [];
    if (!path || !existsSync(join(folder, path))) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[extname(path)] ?? "application/json" });
    response.end(readFileSync(join(folder, path)));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  test.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/team/events/`;
}

// Runs `visit` on a new page. Fails on any console error, dialog, or request outside `base`. Such requests are blocked.
export async function watched(browser, base, options, visit) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  await context.route(
    (url) => !url.href.startsWith(base),
    (route) => faults.push(`request: ${route.request().url()}`) && route.abort(),
  );
  try {
    await visit(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}
