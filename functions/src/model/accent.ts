// Colours that stay readable, whichever accent an app has chosen.

/** WCAG's AA for text is 4.5. The rest allows for rounding. */
const READABLE = 4.6;
const BLACK = "#000000";
const WHITE = "#ffffff";

function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

function luminanceOf(colour: string): number {
  const [red = 0, green = 0, blue = 0] = channelsOf(colour)
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(a: string, b: string): number {
  const ratio = (luminanceOf(a) + 0.05) / (luminanceOf(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Black or white, of which one always reaches AA. */
export function textOn(ground: string): string {
  return contrast(WHITE, ground) >= contrast(BLACK, ground) ? WHITE : BLACK;
}

/** The accent, made just dark or light enough to be text on `ground`. */
export function readableOn(ground: string, accent: string): string {
  const [extreme = 0] = channelsOf(textOn(ground));
  for (let share = 0; share < 1; share += 0.02) {
    const mixed = channelsOf(accent).map((channel) =>
      Math.round(channel + (extreme - channel) * share),
    );
    const colour = `#${Buffer.from(mixed).toString("hex")}`;
    if (contrast(colour, ground) >= READABLE) return colour;
  }
  return textOn(ground);
}
