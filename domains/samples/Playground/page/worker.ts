// Hosts .NET, so that no search can freeze the page.
import type { Call, Reply, Runtime, Session } from "./protocol";

type Exports = Record<keyof Session, (...values: (string | number)[]) => string>;
interface Host {
  withResourceLoader(load: (kind: string, name: string) => string | Promise<Response>): Host;
  create(): Promise<{ getAssemblyExports(assembly: string): Promise<{ Playground: { Session: Exports } }> }>;
}

async function unpack(base64: string): Promise<Blob> {
  const packed = await fetch(`data:;base64,${base64}`);
  return new Response(packed.body!.pipeThrough(new DecompressionStream("gzip"))).blob();
}

async function start(runtime: Runtime): Promise<Exports> {
  const modules: Record<string, string> = {};
  for (const name of Object.keys(runtime).filter((file) => file.endsWith(".js"))) {
    // The runtime resolves names against its own address, which a data URL cannot serve for. Nothing is fetched from this one.
    const code = (await (await unpack(runtime[name]!)).text()).replaceAll("import.meta.url", `"file:///${name}"`);
    modules[name] = `data:text/javascript;charset=utf-8,${encodeURIComponent(code)}`;
  }

  // The runtime takes a worker that already listens for one of its own threads.
  Object.assign(globalThis, { dotnetSidecar: true });
  const { dotnet } = (await import(modules["dotnet.js"]!)) as { dotnet: Host };
  const respond = async (name: string): Promise<Response> => new Response(await unpack(runtime[name]!), { headers: { "Content-Type": "application/wasm" } });
  const host = await dotnet.withResourceLoader((_, name) => modules[name] ?? respond(name)).create();
  return (await host.getAssemblyExports("Playground")).Playground.Session;
}

let session: Promise<Exports> | undefined;
addEventListener("message", async ({ data }: MessageEvent<Call>) => {
  let reply: Reply;
  try {
    reply = { json: (await (session ??= start(data.runtime!)))[data.method](...data.values) };
  } catch (error) {
    reply = { failure: error instanceof Error ? error.message : String(error) };
  }
  postMessage(reply);
});
