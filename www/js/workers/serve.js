// A worker's side of remote.js. Its first message is the compiled wasm.

/**
 * @param {(source: {module: WebAssembly.Module}) => unknown} instantiate
 * @param {Record<string, (...parts: any[]) => unknown>} methods
 */
export function serve(instantiate, methods) {
  /** Calls run one after another, even those that wait for a file. */
  let queue = Promise.resolve();
  addEventListener("message", ({ data }) => {
    queue = queue.then(async () => {
      try {
        if (data instanceof WebAssembly.Module) instantiate({ module: data });
        else postMessage({ value: await methods[data.name](...data.parts) });
      } catch (error) {
        // The wasm throws plain objects for bad input. After anything else its memory is suspect.
        postMessage(error instanceof Error ? { death: error.message } : { fault: error });
      }
    });
  });
}
