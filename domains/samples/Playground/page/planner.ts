import type { Bundle, Call, Reply, Session } from "./protocol";

/** A call that takes longer is not waited for when another comes: its worker is replaced. */
const patienceMilliseconds = 1500;

/** The page's end of the worker. Calls run one at a time. */
export class Planner {
  private worker: Worker | undefined;
  private pending: Promise<unknown> = Promise.resolve();
  private abandon: (() => void) | undefined;

  constructor(private readonly bundle: Bundle) {}

  call<Method extends keyof Session>(method: Method, ...values: Parameters<Session[Method]>): Promise<ReturnType<Session[Method]>> {
    // Only a new task can do without what the old worker holds.
    const timer = method === "Load" ? setTimeout(() => this.abandon?.(), patienceMilliseconds) : undefined;
    const reply = this.pending.then(() => {
      clearTimeout(timer);
      return this.send({ method, values });
    });
    this.pending = reply.catch(() => undefined);
    return reply.then((json) => JSON.parse(json) as ReturnType<Session[Method]>);
  }

  private send(call: Call): Promise<string> {
    const runtime = this.worker ? undefined : this.bundle.runtime;
    const worker = (this.worker ??= new Worker(URL.createObjectURL(new Blob([this.bundle.worker], { type: "text/javascript" }))));
    return new Promise<string>((resolve, reject) => {
      const drop = (reason: string): void => {
        worker.terminate();
        this.worker = undefined;
        reject(new Error(reason));
      };
      this.abandon = () => drop("The task has changed.");
      worker.onerror = (event) => drop(event.message);
      worker.onmessage = ({ data }: MessageEvent<Reply>) => ("json" in data ? resolve(data.json) : reject(new Error(data.failure)));
      worker.postMessage({ ...call, runtime });
    }).finally(() => (this.abandon = undefined));
  }
}
