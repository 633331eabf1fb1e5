import { once } from "node:events";
import type { Server } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";

const load = createRequire(__filename);

/** The built pages as production serves them, at `/console` and `/account`. Gives the means to get their addresses. */
export function servePages() {
  let server: Server;
  beforeAll(async () => {
    const app = createRequire(load.resolve("firebase-functions"))("express")();
    const { servePage } = load("../../lib/triggers/pages/serve.js");
    for (const page of ["console", "account"]) app.use(`/${page}`, servePage.bind(null, page));
    await once((server = app.listen(0, "127.0.0.1")), "listening");
  });
  afterAll(() => void server.close());
  beforeEach(() => void (process.env.MFA_WEB_API_KEY = "AIza-key"));
  return (page: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${page}`;
}
