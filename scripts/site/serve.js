// Serves dist/. Usage: node scripts/site/serve.js PORT

import { serve } from "./server.js";

try {
  const { url } = await serve("dist", { port: Number(process.argv[2]) });
  console.log(`Tailbound is at ${url} (Ctrl-C stops it)`);
} catch (error) {
  console.error(`Cannot serve on port ${process.argv[2]}: ${error}. Try scripts/serve with another port.`);
  process.exitCode = 1;
}
