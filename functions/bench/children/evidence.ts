import { exportEvidence } from "../../src/evidence/export.js";
import { DAY, iso } from "../../src/platform/time.js";
import { startMeasuring } from "./result.js";

async function main(): Promise<void> {
  startMeasuring();
  const [from, to] = [399, 0].map((days) => iso(Date.now() - days * DAY).slice(0, 10));
  const { content } = await exportEvidence({ from, to, format: "html" });
  process.exit(content.includes("400 of 400 days") ? 0 : 1);
}

void main();
