import { firstMissed } from "../../src/model/schedule.js";

test.each<[string, string, string, string | null, string?]>(
  [
    ["0 2 * * *", "2027-03-01T02:00Z", "2027-03-02T02:00Z", null],
    ["0 2 * * *", "2027-03-01T02:00Z", "2027-03-03T02:00Z", "2027-03-02T02:00Z"],
    ["0 2 * * 1", "2027-03-01T02:00Z", "2027-03-08T02:00Z", null],
    ["0 2 * * MON", "2027-03-01T02:00Z", "2027-03-15T02:00Z", "2027-03-08T02:00Z"],
    ["0 2 * * 1-5", "2027-03-05T02:00Z", "2027-03-08T02:00Z", null],
    ["0 2 1 * *", "2027-01-01T02:00Z", "2027-02-01T02:00Z", null],
    ["0/30 * * * *", "2027-03-01T02:00Z", "2027-03-01T03:00Z", "2027-03-01T02:30Z"],
    ["every day 02:00", "2027-03-01T02:00Z", "2027-03-03T02:00Z", "2027-03-02T02:00Z"],
    ["every monday, thursday 09:00", "2027-03-04T09:00Z", "2027-03-08T09:00Z", null],
    [
      "1st,third monday of month 04:00",
      "2027-03-01T04:00Z",
      "2027-04-05T04:00Z",
      "2027-03-15T04:00Z",
    ],
    ["1,15 of jan,july 00:00", "2027-01-15T00:00Z", "2027-07-01T00:00Z", null],
    ["every 24 hours", "2027-03-01T02:00Z", "2027-03-02T02:09Z", null],
    ["every 12 hours synchronized", "2027-03-01T00:00Z", "2027-03-02T00:00Z", "2027-03-01T12:00Z"],
    ["every 2 hours from 10:00 to 14:00", "2027-03-01T14:00Z", "2027-03-02T10:00Z", null],
    // The clocks go back, so 02:00 comes twice. Either may be the one that fires.
    ["0 2 * * *", "2027-10-30T00:00Z", "2027-10-31T01:00Z", null, "Europe/Paris"],
    ["0 2 * * *", "2027-10-31T00:00Z", "2027-11-01T01:00Z", null, "Europe/Paris"],
    ["0 3 * * *", "2027-03-27T02:00Z", "2027-03-28T01:00Z", null, "Europe/Paris"],
  ].map((row) => [...row, "UTC"].slice(0, 5)) as any,
)("%s, from %s to %s, misses %s in %s", (text, last, now, expected, timeZone = "UTC") => {
  const missed = firstMissed({ text, timeZone }, Date.parse(last), Date.parse(now));
  expect(missed).toBe(expected && Date.parse(expected));
});
