// The page's side of a worker: a queue of requests, of which a stale or endless one can be stopped.

import { fromBase64, transform } from "./bytes";
import type { Answers, FromWorker, Requests, Stream } from "./protocol";

/** nano.js declares it. A page that is opened from the disk may run a script beside it, but may not fetch a file or start one as a worker. */
declare const nanoEngine: { worker: string; wasm: string };

export interface Engine {
  module: WebAssembly.Module;
  workerURL: string;
}

export async function loadEngine(): Promise<Engine> {
  const wasm = await transform(fromBase64(nanoEngine.wasm), new DecompressionStream("gzip"));
  const workerURL = URL.createObjectURL(new Blob([nanoEngine.worker], { type: "text/javascript" }));
  return { module: await WebAssembly.compile(wasm), workerURL };
}

/** The request was stopped, or a newer one took its place. */
export class Cancelled extends Error {}

export type Write = (stream: Stream, text: string) => void;

interface Job {
  request: string;
  /** Whether a newer request of this sort makes it pointless. */
  isReplaceable: boolean;
  write?: Write;
  resolve(json: string): void;
  reject(error: Error): void;
}

export class Nano {
  #engine: Engine;
  #patience: number;
  #worker?: Worker;
  /** The first job is running. */
  #jobs: Job[] = [];
  #timer?: number;

  /** @param patience is how many milliseconds a stale job gets to finish, since a new worker must load the pipeline again. */
  constructor(engine: Engine, patience: number) {
    this.#engine = engine;
    this.#patience = patience;
  }

  async ask<Kind extends keyof Requests>(kind: Kind, request: Requests[Kind], write?: Write): Promise<Answers[Kind]> {
    const isReplaceable = kind === "check" || kind === "command";
    if (isReplaceable) this.cancel();
    const { promise, resolve, reject } = Promise.withResolvers<string>();
    this.#jobs.push({ request: JSON.stringify({ kind, ...request }), isReplaceable, write, resolve, reject });
    if (this.#jobs.length === 1) this.#startJob();
    return JSON.parse(await promise);
  }

  /** Gives up on every check and command. The one that is running is ended soon, unless it ends by itself. */
  cancel(patience = this.#patience) {
    for (const job of this.#jobs.filter(({ isReplaceable }) => isReplaceable)) {
      job.write = undefined;
      job.reject(new Cancelled());
    }
    this.#jobs = this.#jobs.filter((job, i) => i === 0 || !job.isReplaceable);
    if (!this.#jobs[0]?.isReplaceable) return;
    if (patience === 0) this.#abandon();
    else this.#timer ??= setTimeout(() => this.#abandon(), patience);
  }

  #startJob() {
    this.#worker ??= this.#startWorker();
    this.#worker.postMessage(this.#jobs[0].request);
  }

  #startWorker() {
    const worker = new Worker(this.#engine.workerURL);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => worker === this.#worker && this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.#receive({ kind: "failure", message: event.message });
    };
    worker.postMessage(this.#engine.module);
    return worker;
  }

  #receive(message: FromWorker) {
    const job: Job | undefined = this.#jobs[0];
    switch (message.kind) {
      case "output":
        job?.write?.(message.stream, message.text);
        break;
      case "answer":
        job?.resolve(message.json);
        this.#nextJob();
        break;
      case "failure":
        job?.reject(new Error(explainFailure(message.message)));
        this.#abandon();
    }
  }

  #abandon() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#nextJob();
  }

  #nextJob() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#jobs.shift();
    if (this.#jobs.length > 0) this.#startJob();
  }
}

function explainFailure(message: string) {
  if (/call stack|too much recursion/i.test(message)) {
    return "This nests or recurses more deeply than a browser's stack allows. Download the folder: the command line goes much deeper.";
  }
  return `nano could not go on: ${message}`;
}
