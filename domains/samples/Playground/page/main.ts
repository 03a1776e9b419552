import { drawCurve, shareAt } from "./chart";
import { Editor } from "./editor";
import { Planner } from "./planner";
import type { Budget, Bundle, Curve, Mistake, Progress } from "./protocol";

const [typingMilliseconds, sliceMilliseconds, searchMilliseconds, curveMilliseconds] = [300, 100, 20_000, 4000];

const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;
const bundle = JSON.parse(byId("bundle").textContent!) as Bundle;
const planner = new Planner(bundle);
const [example, over, slider] = [byId<HTMLSelectElement>("example"), byId<HTMLSelectElement>("over"), byId<HTMLInputElement>("slider")];
const editors = { domain: new Editor(byId("domain"), solveSoon), problem: new Editor(byId("problem"), solveSoon) };

/** Rises with each edit, so that an answer to an older text is dropped. */
let edition = 0;
let stopAt = 0;
let result: Progress | undefined;
let curve: Curve | undefined;

function element(tag: string, ...children: (string | Node)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function solveSoon(): void {
  const mine = ++edition;
  byId("trade-off").hidden = true;
  byId("status").textContent = "Reading the task…";
  setTimeout(() => mine === edition && solve(mine).catch((error: Error) => mine === edition && (byId("status").textContent = error.message)), typingMilliseconds);
}

async function solve(mine: number): Promise<void> {
  const loaded = await planner.call("Load", editors.domain.text, editors.problem.text);
  if (mine !== edition) return;
  showMistakes(loaded.mistakes);
  if (!loaded.isValid) {
    byId("status").textContent = "The task has a mistake.";
    byId("stop").hidden = true;
    for (const id of ["budgets", "plan"]) byId(id).replaceChildren();
    return;
  }

  stopAt = performance.now() + searchMilliseconds;
  for (let goesOn = true; goesOn; ) {
    const progress = await planner.call("Advance", sliceMilliseconds);
    if (mine !== edition) return;
    goesOn = progress.status === "Running" && performance.now() < stopAt;
    showProgress((result = progress), goesOn);
  }

  const chosen = over.value;
  over.replaceChildren(...result!.budgets.map(({ name }) => new Option(name, name, false, name === chosen)));
  if (over.length > 0) await findCurve();
}

async function findCurve(): Promise<void> {
  const [mine, name] = [edition, over.value];
  const found = await planner.call("DrawCurve", name, curveMilliseconds).catch((error: Error) => error);
  if (mine !== edition || name !== over.value) return;
  curve = found instanceof Error || found.points.length === 0 ? undefined : found;
  byId("trade-off").hidden = false;
  slider.hidden = !curve;
  if (!curve) {
    byId("curve").replaceChildren();
    byId("choice").textContent = found instanceof Error ? found.message : "No plan was found for any budget.";
    return;
  }

  const most = Math.max(result!.budgets[over.selectedIndex]!.start, curve.points.at(-1)!.budget);
  Object.assign(slider, { min: 0, max: most, step: curve.points.every(({ budget }) => Number.isInteger(budget)) && Number.isInteger(most) ? 1 : "any", value: most });
  showChoice(false);
}

function showChoice(showsPlan: boolean): void {
  if (!curve) return;
  const budget = slider.valueAsNumber;
  const point = curve.points.findLast((candidate) => candidate.budget <= budget);
  drawCurve(byId("curve"), curve.points, Number(slider.max), budget);
  const gain = point ? `${result!.measure} ${point.value}` : "no plan";
  byId("choice").textContent = `With ${over.value} at ${Number(budget.toPrecision(6))}: ${gain}${curve.isProven ? "" : ", the best found in a few seconds"}`;
  if (showsPlan) showPlan(point?.plan ?? []);
}

function showProgress({ status, measure, value, bound, plan, budgets }: Progress, goesOn: boolean): void {
  const best = value === null ? "no plan yet" : `${measure} ${value}${bound === null ? "" : `, and no plan beats ${bound}`}`;
  const endings: Record<string, string> = {
    Optimal: `Optimal: ${measure} ${value}`,
    Unsolvable: "No plan reaches the goal.",
    Unbounded: "The metric can be improved without end.",
    Memory: `Out of memory: ${best}`,
  };
  byId("status").textContent = endings[status] ?? `${goesOn ? "Searching" : "Stopped"}: ${best}`;
  byId("stop").hidden = !goesOn;
  byId("budgets").replaceChildren(...budgets.map(budgetRow));
  showPlan(plan);
}

function budgetRow({ name, start, left }: Budget): HTMLElement {
  const bar = Object.assign(document.createElement("progress"), { max: start || 1, value: start - left });
  return element("label", element("span", name), bar, element("span", `${left} of ${start} left`));
}

function showPlan(plan: string[]): void {
  byId("plan").replaceChildren(...plan.slice(0, 2000).map((step) => element("li", step)));
}

function showMistakes(mistakes: Mistake[]): void {
  for (const file of ["domain", "problem"] as const) editors[file].mark(mistakes.filter((mistake) => mistake.file === file));
  const row = ({ file, line, isError, text }: Mistake): HTMLElement => Object.assign(element("li", `${file}, line ${line}: ${text}`), { className: isError ? "error" : "" });
  byId("mistakes").replaceChildren(...mistakes.map(row));
}

function openExample(): void {
  const task = bundle.examples[example.selectedIndex]!;
  [editors.domain.text, editors.problem.text] = [task.domain, task.problem];
}

function drag(event: PointerEvent): void {
  if (event.buttons !== 1) return;
  slider.valueAsNumber = shareAt(byId("curve"), event.clientX) * Number(slider.max);
  showChoice(true);
}

example.append(...bundle.examples.map(({ title }) => new Option(title)));
example.onchange = openExample;
over.onchange = findCurve;
slider.oninput = () => showChoice(true);
byId("curve").onpointerdown = byId("curve").onpointermove = drag;
byId("stop").onclick = () => (stopAt = 0);
openExample();
