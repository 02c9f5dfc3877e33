// @ts-check
// Solves an LP file with HiGHS (WebAssembly), and prints the status, the cost
// and the seconds. Loading and warming up the module is not timed.
import { readFileSync } from "node:fs";
import load from "highs";

/** @type {string[]} */
const [warmUp, path, limit] = process.argv.slice(2);
const highs = await load();
const options = { mip_rel_gap: 0, mip_abs_gap: 0, time_limit: Number(limit) };
for (let i = 0; i < 3; i++) highs.solve(readFileSync(warmUp, "utf8"), options);

/** @type {string} */
const model = readFileSync(path, "utf8");
const start = performance.now();
const result = highs.solve(model, options);
console.log(result.Status === "Optimal", result.ObjectiveValue || 0, (performance.now() - start) / 1000);
