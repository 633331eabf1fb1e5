import { parsePhoneCell } from "../../src/cli/import/phone-cell.js";
import { parsePhone } from "../../src/model/phone.js";
import { maskPhone, maskText } from "../../src/platform/text/mask.js";

test.each<[string, string, any?]>([
  [" +1 (650) 555-0001 ", "+16505550001"],
  ["(+1) 650.555.0001", "+16505550001"],
  ["+44 (0)20 7946 0018", "+442079460018"],
  ["+39 06 6982 0000", "+390669820000"],
  ["\u202a+1\u00a0650\u2011555\u20130001\u202c\u200e", "+16505550001"],
  ["＋１（６５０）５５５－０００１", "+16505550001"],
  ["tel:+1-650-555-0001", "+16505550001"],
  ["(650) 555-0001", "+16505550001", "US"],
  ["4792345678", "+14792345678", "US"],
  ["16505550001", "+16505550001", "US"],
  ["7400 123456", "+447400123456", "GB"],
  ["0033 6 12 34 56 78", "+33612345678", "GB"],
])("reads %j as %s", (...[text, e164, country]) => {
  expect(parsePhone(text, country)).toEqual({ e164 });
  expect(parsePhoneCell(text, country)).toEqual({ e164 });
});

test.each<[string, RegExp, any?]>([
  ["+1650555000", /too few/],
  ["+165055500012", /too many/],
  ["+999 1234 5678", /country code/],
  ["+1 650 555 0001 ext. 12", /extension/],
  ["+1 650 555 0001;ext=12", /extension/],
  ["+49 30 123456,12", /extension/],
  ["+1 650 555 000²", /must be a phone number/],
  ["+1 800 FLOWERS", /must be a phone number/],
  ["+1650555+0001", /must be a phone number/],
  ["650 555 0001", /begin with \+/],
  ["33612345678", /lost its \+/, "DE"],
])("refuses %j", (...[text, problem, country]) => {
  expect(parsePhone(text, country)).toEqual({ problem: expect.stringMatching(problem) });
});

test.each<[string, RegExp, any?]>([
  ["1.65056E+10", /scientific/, "US"],
  ["1,65056E+10", /scientific/, "US"],
  ["3012345678.0", /decimal/, "DE"],
  ["16,505,550,001", /separators/, "US"],
  ["16505600000", /rounded/, "US"],
  ["-1205", /formula/, "DE"],
  ["16505550001", /no \+.*--country/],
])("names what a spreadsheet did to %j", (...[text, problem, country]) => {
  expect(parsePhoneCell(text, country)).toEqual({ problem: expect.stringMatching(problem) });
});

test("masks numbers and codes in free text, and leaves tickets and dates", () => {
  expect(maskPhone("+16505550001")).toEqual("+*******0001");
  expect(maskPhone("+6831234")).toEqual("+*****34");
  const text = "+44 7400 123456, 6505550001, ABCD-EFGH-JKMN-PQRS-1234, INC0012345678 on 2026-01-02";
  expect(maskText(text, ["+16505550001"])).toBe(
    "+********3456, +******0001, [code], INC0012345678 on 2026-01-02",
  );
});

test.each(["415-555-0123", "(415) 555-0123", "415.555.0123"])(
  "masks %s by its layout, though it is nobody's factor",
  (number) => expect(maskText(`Called ${number}.`)).toBe("Called +******0123."),
);
