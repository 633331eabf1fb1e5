/** Spreads each bit of a 32-bit word over all of them: MurmurHash3's last step. */
function mixed(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Finds a repeated uid among millions, by a hash of 8 bytes: a `Set` would hold every string. The
 * hash need not withstand an attacker, since a collision only has the file refused.
 */
export class SeenUids {
  private words = new Int32Array(1024);
  private length = 0;

  add(uid: string): void {
    if (this.length === this.words.length) {
      const grown = new Int32Array(this.length * 2);
      grown.set(this.words);
      this.words = grown;
    }
    // Each step can be reversed, so it loses nothing of the 64 bits before it.
    let low = 0x9e3779b9 | 0;
    let high = uid.length;
    for (let at = 0; at < uid.length; at++) {
      const next = high ^ mixed(low ^ uid.charCodeAt(at));
      high = low;
      low = next;
    }
    this.words[this.length++] = low;
    this.words[this.length++] = high;
  }

  repeats(): number {
    const sorted = new BigUint64Array(this.words.buffer, 0, this.length / 2).sort();
    return sorted.reduce((count, value, at) => count + (value === sorted[at - 1] ? 1 : 0), 0);
  }
}
