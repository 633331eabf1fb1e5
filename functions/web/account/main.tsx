import { render } from "preact";
import { root } from "../lib/config.js";
import { explainWith } from "../lib/errors.js";
import { App } from "./app.js";
import { messageForUser } from "./errors.js";
import { endVisitOnPageHide, resumeOrBeginVisit } from "./visit.js";
import "./style.css";

explainWith(messageForUser);
endVisitOnPageHide(() => render(null, root));
void resumeOrBeginVisit().then(() => render(<App />, root));
