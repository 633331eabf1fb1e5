// Loads a module of functions, and makes one call as an admin, or checks one sign-in.
import { createRequire } from "node:module";
import { startMeasuring } from "./result.js";

type Functions = Record<string, { run(request: object): Promise<unknown> }>;

const [path, name, data] = process.argv.slice(2);
const auth = {
  uid: "admin",
  token: {
    admin: true,
    auth_time: Date.now() / 1000,
    firebase: { sign_in_second_factor: "phone" },
  },
};
startMeasuring();
void (createRequire(__filename)(path) as Functions)[name]
  .run({ data: JSON.parse(data) as unknown, auth })
  .then(() => process.exit());
