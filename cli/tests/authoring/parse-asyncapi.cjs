// @ts-check
// Parses one document with @asyncapi/parser, and prints what it holds or why it is refused.
const { readFileSync } = require("node:fs");
const { Parser } = require("@asyncapi/parser");

const ERROR = 0;

/**
 * @param {string} path
 * @returns {Promise<number>} the exit code
 */
async function main(path) {
  const { document, diagnostics } = await new Parser().parse(readFileSync(path, "utf8"));
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === ERROR);
  for (const error of errors) {
    console.error(`${error.code} at ${error.path.join("/")}: ${error.message}`);
  }
  if (!document || errors.length > 0) {
    return 1;
  }
  const operations = document.operations().map((operation) => operation.id());
  console.log(JSON.stringify({ messages: document.components().messages().length, operations }));
  return 0;
}

main(process.argv[2]).then((code) => (process.exitCode = code));
