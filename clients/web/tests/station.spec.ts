import { expect } from "@playwright/test";
import { button, currentStep, expectUsable, PARTS, test } from "./plant";

test("a fixture switched off on the board reorders the station", async ({
  plant,
  page,
  context,
}) => {
  await page.goto(plant.url("/station/bay-1"));
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await expect(currentStep(page)).toHaveText("No order for this station");
  plant.open();
  await button(page, "Start").click();
  await button(page, "Done").click();
  await expect(currentStep(page)).toHaveText("Hinge");

  const board = await context.newPage();
  await board.goto(plant.url("/board"));
  await board.getByRole("switch", { name: "jig" }).click();
  await expect(currentStep(page)).toHaveText("Skin");
  await expect(page.getByText("jig is down")).toBeVisible();
  await expect(page.getByText("Hinge: 2 → 4 · has to wait")).toBeVisible();
  await expect(board.getByText("Blocks 1 step: unit-1 (bay-1)")).toBeVisible();
  await expectUsable(board);
  await expectUsable(page);
  await page.setViewportSize({ width: 800, height: 1280 });
  await expectUsable(page);
  await button(page, "It is back").click();
  await expect(currentStep(page)).toHaveText("Hinge");
});

test("a double tap counts once, and Undo takes it back", async ({ plant, page }) => {
  plant.open();
  await page.goto(plant.url("/station/bay-1"));
  await button(page, "Done").dblclick();
  await button(page, "Undo · Frame").click();
  await expect.poll(() => plant.logged("step undone")).toBe(1);
  await expect(currentStep(page)).toHaveText("Frame");
  expect(plant.logged("step completed")).toBe(1);
});

test("a tap that is ignored is seen to be", async ({ plant, page }) => {
  plant.open();
  await page.clock.install();
  await page.goto(plant.url("/station/bay-1"));
  await expect(button(page, "Start")).toBeEnabled();
  // With the clock stopped, the rest after a tap lasts however slow the machine is.
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await button(page, "Start").click();
  await expect(page.getByText("That tap was ignored")).toBeHidden();
  await button(page, "Done").click({ force: true });
  await expect(page.getByText("That tap was ignored")).toBeVisible();
  await page.clock.resume();
  await expect(button(page, "Pause")).toBeEnabled();
  await expect.poll(() => plant.logged("step started")).toBe(1);
  expect(plant.logged("step completed")).toBe(0);
});

test("a tap applies to the step under the finger", async ({ plant, page }) => {
  plant.open();
  plant.rejig("step done unit-1 a");
  await page.goto(plant.url("/station/bay-1"));
  await expect(button(page, "Done")).toBeEnabled();
  await button(page, "Done").hover();
  await page.mouse.down();
  const planArrived = page.waitForResponse(/ListResources/);
  plant.rejig("resource down jig");
  await planArrived;
  await page.mouse.up();
  await expect.poll(() => plant.logged("step completed  order unit-1  part b")).toBe(1);
  expect(plant.logged("part c")).toBe(0);
});

test("a scan confirms the right part and warns of a wrong one", async ({ plant, page }) => {
  plant.open();
  await page.goto(plant.url("/station/bay-1"));
  await expect(button(page, "Done")).toBeEnabled();
  await button(page, "Done").focus();
  await page.keyboard.type("c\n");
  await expect(page.getByRole("alert")).toContainText("Wrong part: that is Skin");
  await page.keyboard.type("FR 001\n");
  await expect(page.getByText("Right part")).toBeVisible();
  await expect.poll(() => plant.logged("step started")).toBe(1);
  expect(plant.logged("step completed")).toBe(0);
});

test("a problem takes two taps, in Chinese too", async ({ plant, page }) => {
  plant.open();
  await page.goto(plant.url("/station/bay-1"));
  await button(page, "中文").click();
  await button(page, "报告问题").click();
  await expect(button(page, "wrench")).toBeEnabled();
  await expectUsable(page);
  await button(page, "wrench").click();
  await expect(page.getByText("目前没有可装配的零件")).toBeVisible();
  expect(plant.rejig("resource list")).toMatch(/wrench +down/);
});

test("it survives a restart of the daemon and an offline spell", async ({
  plant,
  page,
  context,
}) => {
  plant.open();
  await page.goto(plant.url("/station/bay-1"));
  await expect(currentStep(page)).toHaveText("Frame");
  await plant.kill();
  await expect(page.getByRole("alert")).toContainText("may be out of date");
  await button(page, "Done").click();
  await expect(page.getByRole("alert")).toContainText("1 tap not sent yet");
  await expectUsable(page);
  await plant.start();
  await expect.poll(() => plant.logged("step completed")).toBe(1);
  await expect(page.getByRole("alert")).toBeHidden();

  await context.setOffline(true);
  await expect(page.getByRole("alert")).toBeVisible();
  plant.rejig("resource down jig");
  await button(page, "Start").click();
  await context.setOffline(false);
  await expect(page.getByRole("alert").filter({ hasText: "Refused: Start · Hinge" })).toContainText(
    "jig",
  );
  await expect(currentStep(page)).toHaveText("Skin");
});

test("a delayed tap does not end a newer outage", async ({ plant, page }) => {
  plant.open();
  plant.rejig("resource down jig");
  await page.goto(plant.url("/station/bay-1"));
  await page.route(/ReportResources/, (route) => route.abort());
  await button(page, "It is back").click();
  await expect(page.getByText("1 tap not sent yet")).toBeVisible();
  plant.rejig("resource down jig --reason lockout");
  await page.unrouteAll();
  await expect(page.getByRole("alert")).toContainText("observed later");
  expect(plant.logged("resource up")).toBe(0);
});

test("a tap whose answer was lost outlives a reload, and counts once", async ({ plant, page }) => {
  plant.open();
  await page.goto(plant.url("/station/bay-1"));
  await page.route(/CompleteStep/, async (route) => {
    await route.fetch({
      url: route.request().url().replace("plant.test", "127.0.0.1"),
      headers: { "content-type": "application/proto" },
    });
    await route.abort();
  });
  await button(page, "Done").click();
  await expect.poll(() => plant.logged("step completed")).toBe(1);
  await page.reload();
  await expect(page.getByText("1 tap not sent yet")).toBeVisible();
  await page.unrouteAll({ behavior: "wait" });
  await expect(page.getByText("not sent yet")).toBeHidden();
  await expect(page.getByRole("alert")).toBeHidden();
  expect(plant.logged("step completed")).toBe(1);
});

test("markup in a name stays text on every page", async ({ plant, page }) => {
  const name = "<img src=x onerror=alert(1)>";
  plant.open([{ ...PARTS[0], name, instructions: name, needs: [name] }, ...PARTS.slice(1)]);
  for (const path of [
    "/station/bay-1",
    `/person/${encodeURIComponent(name)}`,
    "/board",
    "/products",
    "/resources",
  ]) {
    await page.goto(plant.url(path));
    if (path === "/products") await button(page, /4 steps/).click();
    await expect(page.getByText(name).filter({ visible: true }).first()).toBeVisible();
    await expect(page.locator("img")).toHaveCount(0);
  }
});

test("an order of 1,000 steps draws only the rows in view", async ({ plant, page }) => {
  plant.open(
    Array.from({ length: 1000 }, (_, i) => ({ id: `${i + 1}`, after: i ? [`${i}`] : [] })),
  );
  await page.goto(plant.url("/station/bay-1"));
  await page.getByRole("group", { name: "Comes next" }).press("End");
  await expect(page.getByText("Part 1000")).toBeInViewport();
  expect(await page.getByRole("listitem").count()).toBeLessThan(50);
});
