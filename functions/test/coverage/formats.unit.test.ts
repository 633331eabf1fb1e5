import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { csvLines } from "../../src/platform/text/csv.js";
import { iso } from "../../src/platform/time.js";

const RUNS = { seed: 13, numRuns: 3000 };

test("a time is written as toISOString writes it", () => {
  const times = fc.oneof(
    fc.integer({ min: -8.64e15, max: 8.64e15 }),
    fc.integer({ min: -7e13, max: 2.6e14 }),
    fc.integer({ min: -1e9, max: 4.2e12 }),
  );
  fc.assert(
    fc.property(times, (ms) => iso(ms) === new Date(ms).toISOString()),
    RUNS,
  );
  expect(() => iso(NaN)).toThrow(RangeError);
});

test("a CSV cell reads back as its text, and never as a formula", () => {
  const unit = fc.constantFrom(...`aaaaaé =+-@＝＋－＠",;\t\r\n\u00a0`);
  const row = fc.array(fc.string({ unit, maxLength: 3 }), { minLength: 2, maxLength: 2 });
  fc.assert(
    fc.property(row, (cells) => {
      const records: string[][] = parse(csvLines([cells]));
      expect(records.map((read) => read.map((cell) => cell.replaceAll("'", "")))).toEqual([cells]);
      for (const cell of records[0]) expect(cell).not.toMatch(/^\s*[=+\-@＝＋－＠]|;["\s]*[=+\-@]/);
    }),
    RUNS,
  );
});

test("long cells of the widest characters come out whole, whatever the rows before them", () => {
  const cell = fc
    .tuple(fc.constantFrom("a", '"', "語", "😀", ";＝", "\n"), fc.nat(400))
    .map(([unit, times]) => `a${unit.repeat(times)}`);
  const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(rows, (records) => {
      expect(parse(csvLines(records).replaceAll("'", ""))).toEqual(records);
    }),
    { ...RUNS, numRuns: 200 },
  );
});
