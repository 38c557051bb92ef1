// math.js, which is loaded only when formulas are first shown.

import temml from "temml";

Object.assign(globalThis, { temml });
