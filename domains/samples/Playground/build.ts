// Writes artifacts/playground/index.html. It holds the runtime too, since a page opened from a file may load no other.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Bundle } from "./page/protocol";

const out = "../../../artifacts/playground";
const examples = [
  ["Scout: battery and storage", "scout", "dunes"],
  ["Scout: a wide plateau", "scout", "plateau"],
  ["Villager: gold and hunger", "villager", "market-day"],
  ["Rover: utilities and one budget", "rover", "crater"],
  ["Courier: a day in the city", "courier", "city"],
] as const;

const read = (path: string): string => readFileSync(path, "utf8");
const script = (entry: string): string => buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, legalComments: "inline" }).outputFiles[0]!.text;

rmSync(out, { recursive: true, force: true });
mkdirSync(out, { recursive: true });
execFileSync("dotnet", ["publish", "-o", `${out}/publish`, "-v:q", "--nologo"], { stdio: "inherit" });
const framework = `${out}/publish/wwwroot/_framework`;
const bundle: Bundle = {
  worker: script("page/worker.ts"),
  runtime: Object.fromEntries(
    readdirSync(framework).filter((name) => /\.(js|wasm)$/.test(name)).map((name) => [name, gzipSync(readFileSync(`${framework}/${name}`)).toString("base64")]),
  ),
  examples: examples.map(([title, folder, problem]) => ({ title, domain: read(`../../${folder}/domain.pddl`), problem: read(`../../${folder}/${problem}.pddl`) })),
};

const parts: Record<string, string> = {
  style: read("page/style.css"),
  bundle: JSON.stringify(bundle).replaceAll("<", "\\u003c"),
  main: script("page/main.ts"),
};
writeFileSync(`${out}/index.html`, read("page/index.html").replace(/\/\* (style|bundle|main) \*\//g, (_, name: string) => parts[name]!));
rmSync(`${out}/publish`, { recursive: true });
console.log("Wrote artifacts/playground/index.html");
