import { render } from "preact";
import { root } from "../lib/config.js";
import { App } from "./app.js";
import "./style.css";

render(<App />, root);
