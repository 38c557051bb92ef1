// Links damaged at random. Each opens or is refused, and the page goes on working.

import assert from "node:assert/strict";
import { linkOf, onOff, siteTests } from "./support/site.js";

const test = siteTests();
/** Set FUZZ_CASES for a longer run. */
const CASES = Number(process.env.FUZZ_CASES ?? 40);
const PIECES = ["", "%", "%00", "%E9", "%ED%A0%80", "&", "=", "#", "+", " ", "é", "A", "_", "&v=2", "&screen=__proto__", "&theme=x", "&lesson=constructor"];

test("no damage to a link breaks the page", async (user) => {
  let state = 1;
  const below = (end) => (state = (state * 48271) % 2147483647) % end;
  const whole = linkOf(onOff(0.1, 0.2, 5, 3, 10));
  await user.go(whole);
  const verdict = await user.verdict();
  const follow = async (link) => {
    await user.page.evaluate((hash) => new Promise((resolve) => {
      addEventListener("hashchange", resolve, { once: true });
      history.replaceState(null, "", "#elsewhere");
      location.hash = hash;
    }).then(() => {}), link);
    await user.settle();
  };
  let refused = 0;
  for (let index = 0; index < CASES; index++) {
    const start = below(4) === 0 ? whole.length : 1 + below(whole.length);
    const link = whole.slice(0, start) + PIECES[below(PIECES.length)] + whole.slice(start + [0, 1, 4, 1000][below(4)]);
    await follow(link);
    const shown = await user.verdict();
    assert.match(shown, /target|proved/, link);
    assert.doesNotMatch(await user.text("body"), /NaN|undefined/, link);
    assert.deepEqual(user.faults, [], link);
    refused += Number(shown !== verdict);
  }
  assert.ok(refused > 0 && refused < CASES, `${refused} of ${CASES} links were refused`);
  await follow(whole);
  assert.equal(await user.verdict(), verdict);
});
