import { RecaptchaVerifier } from "firebase/auth";
import { SmsSender } from "../../web/kit/sms.js";
import { until } from "../support/until.js";

jest.mock("firebase/app", () => ({ SDK_VERSION: "9.23.0" }));
jest.mock("firebase/auth", () => ({
  RecaptchaVerifier: jest.fn(() => ({ verify() {}, clear() {} })),
  PhoneAuthProvider: jest.fn(() => ({
    verifyPhoneNumber: () => Promise.resolve("verification-id"),
  })),
}));

test("on web SDK 9, RecaptchaVerifier is given auth as its last argument", async () => {
  const container = { remove() {} };
  Object.assign(globalThis, { document: { createElement: () => container } });
  const auth: any = {};
  const sender = new SmsSender(auth, () => null, jest.fn());
  sender.send((text) => text({ phoneNumber: "+16505550100" }));
  await until(() => sender.state.sent);
  expect(RecaptchaVerifier).toHaveBeenCalledWith(container, { size: "invisible" }, auth);
});
