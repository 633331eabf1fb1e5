import { chromium } from "playwright-core";
import { onPath } from "../../src/cli/dev/firestore-jar.js";

// The headless shell comes first, since it draws no browser window.
const executablePath =
  process.env.CHROMIUM_PATH ??
  ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    .map(onPath)
    .find(Boolean);

/** .ci/run always sets CHROMIUM_PATH. */
export const describeInChromium = executablePath ? describe : describe.skip;

/** It can reach loopback only. */
export function launchChromium() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    // Pages are short-lived, so a GPU process and the optimising compilers cost more CPU than they save.
    "--in-process-gpu",
    "--disable-software-rasterizer",
    "--disable-gpu-compositing",
    "--js-flags=--max-opt=1 --single-threaded-gc --min-semi-space-size=16",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return chromium.launch({ executablePath, args });
}
