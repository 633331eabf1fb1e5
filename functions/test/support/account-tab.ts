// What a person does on their own page.
import { get } from "node:http";
import { text } from "node:stream/consumers";
import jsQR from "jsqr";
import type { Browser } from "playwright-core";
import { ACCOUNT, Tab } from "./console-tab.js";
import { servePages } from "./served-pages.js";
import { totpCode, type UserSide } from "./user-side.js";

/** Reads the QR code from the screen, as a camera would. */
export async function scanQrCode({ page }: Tab) {
  const picture = (await page.locator(".qr").screenshot()).toString("base64");
  const { data, width, height } = await page.evaluate(async (source) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${source}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext(
      "2d",
    ) as OffscreenCanvasRenderingContext2D;
    context.drawImage(image, 0, 0);
    const pixels = context.getImageData(0, 0, image.width, image.height).data;
    return { data: pixels.join(), width: image.width, height: image.height };
  }, picture);
  return jsQR(Uint8ClampedArray.from(data.split(","), Number), width, height)?.data as string;
}

/** The app on a phone that has scanned the page's QR code. */
export async function scanIntoApp(tab: Tab, double: UserSide) {
  const secret = new URL(await scanQrCode(tab)).searchParams.get("secret") as string;
  return () => totpCode(secret, double.now());
}

export async function type({ page }: Tab, name: string, value: string) {
  const box = page.locator(`input[name=${name}]`).last();
  await box.fill(value);
  await box.press("Enter");
}

/** The Auth emulator's mail to an address, oldest first. */
export async function authMail(email: string, tenantId?: string): Promise<string[]> {
  const scope = `projects/demo-mfa-admin${tenantId ? `/tenants/${tenantId}` : ""}`;
  const response = await fetch(
    `http://${process.env.FIREBASE_AUTH_EMULATOR_HOST}/emulator/v1/${scope}/oobCodes`,
  );
  const { oobCodes } = await response.json();
  return oobCodes.filter((one: any) => one.email === email).map((one: any) => one.oobLink);
}

/**
 * Gives the means to open the page under this process's own settings, with the emulated functions
 * behind it and the double before Auth.
 */
export function pagesWithOwnSettings() {
  const addressOf = servePages();
  beforeEach(() => {
    Object.assign(process.env, {
      FUNCTIONS_EMULATOR: "true",
      MFA_ACCOUNT_PAGE: "true",
      MFA_ACCOUNT_URL: ACCOUNT,
      MFA_APP_NAME: "Example",
      MFA_SUPPORT_EMAIL: "help@example.com",
    });
  });
  return (browser: Browser, double: UserSide, url = ACCOUNT, options: object = {}) =>
    Tab.open(browser, "", url, options, async (page) => {
      // The browser takes a page that a test has answered for a public one, which may not ask loopback.
      await page.route(`http://${process.env.FIREBASE_AUTH_EMULATOR_HOST}/**`, async (route) =>
        route.fulfill({ response: await route.fetch() }).catch(() => undefined),
      );
      await double.attach(page);
      await page.route(
        ({ href }) => href.startsWith(ACCOUNT),
        async (route) => {
          const { search, host } = new URL(route.request().url());
          const headers = { host, "accept-language": (options as any).locale ?? "en" };
          const answer = await new Promise<any>((resolve) =>
            get(addressOf("account") + search, { headers }, resolve),
          );
          await route.fulfill({ headers: answer.headers, body: await text(answer) });
        },
      );
    });
}
