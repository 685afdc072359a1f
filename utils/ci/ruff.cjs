// Usage: node ruff.cjs FILE...
// Lints and checks the formatting of Python files with ruff's WebAssembly build. Debian has no ruff.
const fs = require("node:fs");
const { Workspace, PositionEncoding } = require("@astral-sh/ruff-wasm-nodejs");

const settings = {
  "line-length": 100,
  "target-version": "py39",
  lint: {
    select: ["E", "W", "F", "I", "B", "UP", "SIM", "RUF", "ANN"],
    ignore: ["ANN401"], // waf's contexts have no types
  },
};
const ruff = new Workspace(settings, PositionEncoding.Utf16);

for (const file of process.argv.slice(2)) {
  const text = fs.readFileSync(file, "utf8");
  const faults = ruff
    .check(text)
    .map(({ start_location, code, message }) => `${start_location.row}: ${code} ${message}`);
  if (ruff.format(text) !== text) {
    faults.push("1: not formatted as ruff would");
  }
  for (const fault of faults) {
    console.error(`${file}:${fault}`);
    process.exitCode = 1;
  }
}
