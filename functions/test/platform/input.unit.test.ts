import { parseInput, targeted, text } from "../../src/platform/input/fields.js";

test("text that is too long is refused before any other check reads it", () => {
  const check = jest.fn(() => true);
  expect(() => parseInput(text(64).refine(check), "x".repeat(65))).toThrow("at most 64");
  expect(check).not.toHaveBeenCalled();
});

test.each([
  ["unknown fields", Object.fromEntries(Array.from({ length: 6000 }, (_, n) => [`k${n}`, 1]))],
  ["a long list", { uid: Array(6000).fill(1) }],
])("an input with very many values is refused at once: %s", (_, input) => {
  expect(() => parseInput(targeted({}), input)).toThrow("at most 5000 values");
});
