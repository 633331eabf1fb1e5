/** In a shadow root, `!important` wins over the app's. Custom properties still reach in, for its colours. */
export const STYLE = `
:host { all: initial !important; color-scheme: inherit !important; }
* { box-sizing: border-box; }
dialog {
  position: fixed; inset: 0; z-index: 1999999999; margin: auto;
  width: 400px; max-width: calc(100vw - 16px); max-height: calc(100vh - 16px); height: fit-content;
  padding: 20px; overflow: auto; overflow-wrap: anywhere;
  border: 1px solid #8886; border-radius: 14px; box-shadow: 0 20px 60px #0005;
  background: var(--mfa-background, Canvas); color: var(--mfa-text, CanvasText);
  font: 16px/1.5 var(--mfa-font, system-ui, sans-serif);
}
dialog::backdrop { background: #0b0f1799; }
header { display: flex; gap: 12px; align-items: start; justify-content: space-between; }
h2 { margin: 0 0 14px; font-size: 20px; line-height: 1.3; }
p { margin: 0; }
.screen, form { display: grid; gap: 14px; }
label { display: grid; gap: 4px; font-size: 14px; font-weight: 600; }
input, button, .primary {
  min-width: 0; min-height: 44px; padding: 9px 12px; border: 1px solid #8892a4; border-radius: 8px;
  background: none; color: inherit; font: inherit; font-size: 16px;
}
input { width: 100%; font-weight: 400; }
button { cursor: pointer; }
.primary {
  border-color: transparent; font-weight: 600; text-align: center; text-decoration: none;
  background: var(--mfa-accent, #2a56c6); color: var(--mfa-on-accent, #fff);
}
.link, .close { min-height: 24px; padding: 0; border: 0; color: inherit; }
.link { justify-self: center; text-decoration: underline; }
.close { flex: none; width: 28px; font-size: 24px; line-height: 1; }
.note { font-size: 14px; text-align: center; }
[aria-disabled="true"], [aria-busy="true"] { opacity: 0.7; cursor: default; }
:focus-visible { outline: 2px solid currentColor; outline-offset: 2px; }
.primary:focus-visible { outline-color: var(--mfa-text, CanvasText); }
form > [role="alert"]:empty { position: absolute; }
dialog > p:not(:empty) { margin-top: 14px; }
.progress { font-size: 14px; text-align: center; }
[role="alert"]:not(:empty) {
  scroll-margin: 8px; padding-inline-start: 10px; border-inline-start: 4px solid var(--mfa-error, #d93025);
}
`;
