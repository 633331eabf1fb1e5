// The parts of libphonenumber-js that we use. The build bundles this module, as it does zod.ts.
export { findPhoneNumbersInText, parsePhoneNumberFromString } from "libphonenumber-js/min";
