// The worker in which nano runs, so that the page stays awake and can stop it. ../wasm/main.go is the other side.

import { instance } from "@viz-js/viz";
import type { FromWorker, Stream, ToWorker } from "./protocol";

/** Go's wasm_exec.js, which the build puts before this script, declares it. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

type Drawing = { svg: string } | { error: string };

const post = (message: FromWorker) => postMessage(message);

/** Most of a program's graphs are the same after an edit, and Graphviz takes longer than the compiler. */
const drawings = new Map<string, Drawing>();
const maxDrawings = 2000;

async function start(module: WebAssembly.Module): Promise<(request: string) => void> {
  const graphviz = await instance();
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  const finish = (message: FromWorker) => {
    for (const stream of ["stdout", "stderr"] as const) post({ kind: "output", stream, text: decoders[stream].decode() });
    post(message);
  };
  const draw = (graph: string): Drawing => {
    const result = graphviz.render(withKnownFont(graph), { format: "svg" });
    if (result.status !== "success") return { error: result.errors.map(({ message }) => message).join("; ") };
    return { svg: result.output.replaceAll('font-family="Courier,monospace"', 'font-family="monospace"') };
  };
  const nanoWorker = {
    ask: (_request: string): void => {
      throw new Error("nano did not start");
    },
    answer: (json: string) => finish({ kind: "answer", json }),
    fail: (message: string) => finish({ kind: "failure", message }),
    write: (stream: Stream, bytes: Uint8Array) => post({ kind: "output", stream, text: decoders[stream].decode(bytes, { stream: true }) }),
    layOut(graph: string): Drawing {
      if (drawings.size === maxDrawings) drawings.clear();
      const drawing = drawings.get(graph) ?? draw(graph);
      drawings.set(graph, drawing);
      return drawing;
    },
  };
  Object.assign(globalThis, { nanoWorker });
  const go = new Go();
  // Go runs until it first waits for a request, and ends only if it cannot go on.
  go.run(await WebAssembly.instantiate(module, go.importObject)).then(() => crash(new Error("it ran out of memory")), crash);
  return (request) => nanoWorker.ask(request);
}

/** This Graphviz cannot measure text, and knows the widths of only a few fonts. Quoted text is the user's, and stays as it is. */
function withKnownFont(graph: string) {
  return graph.replace(/"(?:\\.|[^"\\])*"|fontname=monospace/g, (found) => (found.startsWith('"') ? found : "fontname=Courier"));
}

function crash(error: unknown) {
  post({ kind: "failure", message: error instanceof Error ? error.message : String(error) });
}

let started: ReturnType<typeof start>;

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (typeof data === "string") started.then((ask) => ask(data)).catch(crash);
  else started = start(data);
});
