// Opens the built page from its file in Chromium. SCREENSHOTS names a folder for pictures of each stage.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1440, height: 720 }, offline: true });
const [errors, requests]: [string[], string[]] = [[], []];
page.setDefaultTimeout(120_000);
page.on("pageerror", (error) => errors.push(error.message));
page.on("request", (request) => requests.push(request.url().split(":")[0]!));
await page.goto(pathToFileURL(resolve("../../../artifacts/playground/index.html")).href);
after(() => browser.close());

const shows = (id: string, text: string | RegExp): Promise<void> => page.locator(`#${id}`, { hasText: text }).waitFor();
const plan = (): Promise<string[]> => page.locator("#plan li").allTextContents();
const shoot = async (name: string): Promise<unknown> => process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

test("the first task is solved, and a budget can be dragged along its curve", async () => {
  await shows("status", "Optimal: metric 15");
  await shows("choice", "With (battery) at 40: metric 15");
  assert.ok((await plan()).includes("(image arch)"));
  const box = (await page.locator("#curve").boundingBox())!;
  await page.mouse.move(box.x + box.width - 5, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * 0.34, box.y + 50, { steps: 5 });
  await page.mouse.up();
  await shows("choice", "With (battery) at 11: metric 25");
  assert.deepEqual(await plan(), ["(drive lander dune)", "(image dune)", "(drive dune lander)"]);
  await page.locator("#slider").fill("30");
  await shoot("playground");
  await page.selectOption("#over", "(storage)");
  await shows("choice", "With (storage) at 100: metric 15");
});

test("a mistake is marked where it stands, as text", async () => {
  await page.locator("#problem .cm-content").fill("(define (problem p) (:domain scout)\n (:goal (imaged <b>moon)))");
  await shows("status", "The task has a mistake.");
  assert.equal(await page.locator("#problem .cm-lintRange-error").first().textContent(), "<b>moon");
  assert.equal(await page.locator("#mistakes b, #domain .cm-lintRange-error").count(), 0);
  await shoot("mistake");
});

test("a long search shows its plan so far, can be stopped, and gives way to another task", async () => {
  await page.selectOption("#example", "Courier: a day in the city");
  await page.locator("#problem .cm-content", { hasText: "city" }).waitFor();
  await shows("status", /(Searching|Stopped|Optimal): utility [1-9]/);
  assert.notDeepEqual(await plan(), []);
  await page.locator("#stop").dispatchEvent("click");
  await shows("status", /(Stopped|Optimal): utility [1-9]/);
  await page.selectOption("#example", "Rover: utilities and one budget");
  await shows("status", "Optimal: utility 26");
  await shows("choice", "With bound at 32: utility 26");
  await page.locator("#slider").fill("16");
  await shows("choice", "With bound at 16: utility 11");
});

test("nothing failed, and nothing came from a network", () => {
  assert.deepEqual(errors, []);
  assert.deepEqual(requests.filter((scheme) => !["blob", "data"].includes(scheme)), ["file"]);
});
