// libphonenumber-js with its complete metadata, which has each kind of line. The build bundles this module.
import * as core from "libphonenumber-js/core";
import metadata from "libphonenumber-js/max/metadata";

/** The library's types omit `type`, and the constructor's parameter. */
interface NumberingPlan {
  type(name: "MOBILE"): { possibleLengths(): number[] } | undefined;
  possibleLengths(): number[];
}
const Metadata = core.Metadata as unknown as new (json: core.MetadataJson) => {
  selectNumberingPlan(country: string): void;
  numberingPlan: NumberingPlan;
};

export function isValidNumber(e164: string): boolean {
  return core.isValidPhoneNumber(e164, metadata);
}

/** The lengths of mobiles' national numbers, in all countries that share `callingCode`. */
export function getMobileLengths(callingCode: string): number[] {
  const plans = new Metadata(metadata);
  const lengths = (metadata.country_calling_codes[callingCode] ?? []).flatMap((country) => {
    plans.selectNumberingPlan(country);
    return (plans.numberingPlan.type("MOBILE") ?? plans.numberingPlan).possibleLengths();
  });
  return [...new Set(lengths)].sort((a, b) => a - b);
}
