import { expect } from "@playwright/test";
import { button, currentStep, expectUsable, region, test } from "./plant";

test("a crew's station shows all that is under way, and what is curing", async ({
  plant,
  page,
}) => {
  plant.rejig("floor put ../../examples/crew.json");
  plant.rejig("order cancel wing-2");
  plant.rejig("step done wing-1 spars");
  for (const rib of ["rib-1", "rib-2", "rib-3"]) plant.rejig("step start wing-1", rib);
  await page.goto(plant.url("/station/dock-1"));
  const inHand = region(page, "On this unit now").getByRole("button");
  await expect(inHand).toHaveText(
    [1, 2, 3].map((rib) => RegExp(`Rib ${rib}riveter-\\d · until .*Running`)),
  );
  await expect(button(page, "Done")).toBeEnabled();
  await page.keyboard.type("rib-3\n");
  await expect(currentStep(page)).toHaveText("Rib 3");
  await expect(page.getByRole("alert")).toBeHidden();
  await inHand.filter({ hasText: "Rib 2" }).click();
  await expect(currentStep(page)).toHaveText("Rib 2");
  await button(page, "Done").click();
  await expect.poll(() => plant.logged("step completed  order wing-1  part rib-2")).toBe(1);
  // The step that is shown now runs too, but it is someone else's.
  await expect(currentStep(page)).toHaveText("Rib 1");
  await expect(button(page, "Undo · Rib 2")).toBeVisible();

  for (const part of ["rib-1", "rib-3", "seal"]) plant.rejig("step done wing-1", part);
  await expect(region(page, "Curing")).toContainText(/Seal the tankuntil .* to go/);
  await expectUsable(page);
});

test("a fixture that is only busy is not said to come back", async ({ plant, page }) => {
  plant.open(
    [{ id: "a", name: "Skin", needs: ["jig"], durationSeconds: 600 }],
    [{ id: "jig", capacity: 1 }],
  );
  plant.rejig("step start unit-1 a");
  plant.rejig("order create unit-2 --product p --station bay-2");
  await page.goto(plant.url("/station/bay-2"));
  await expect(region(page, "Waiting")).toContainText(/jig · in use elsewhere · starts at/);
});

test("an outage stays in sight while other work fills it", async ({ plant, page }) => {
  plant.open([
    { id: "a", name: "Skin", durationSeconds: 3600 },
    { id: "b", name: "Hinge", needs: ["jig"], durationSeconds: 600, after: ["a"] },
  ]);
  plant.rejig("resource down jig --for 20m");
  await page.goto(plant.url("/station/bay-1"));
  await expect(region(page, "Waiting")).toContainText(/jig · Down · back at.*Hinge/);
  await button(page, "It is back").click();
  await expect(region(page, "Waiting")).toBeHidden();
});

test("a person sees where and with whom, and works on through bad Wi-Fi", async ({
  plant,
  page,
  context,
}) => {
  plant.open(
    [
      { id: "a", name: "Skin", durationSeconds: 600, needs: ["riveting", "riveting"] },
      { id: "b", name: "Seal", durationSeconds: 600, needs: ["sealing"], after: ["a"] },
    ],
    [
      { id: "riveter-1", skills: ["riveting", "sealing"], capacity: 1 },
      { id: "riveter-2", name: "Second riveter", skills: ["riveting"], capacity: 1 },
    ],
  );
  const other = await context.newPage();
  await other.goto(plant.url("/person/riveter-2"));
  await page.goto(plant.url("/"));
  await region(page, "People").getByRole("link", { name: "riveter-1" }).click();
  await expect(currentStep(page)).toHaveText("Skin");
  await expect(region(page, "Do now")).toContainText("Wherebay-1Orderunit-1WithSecond riveter");
  await expect(region(page, "Comes next")).toContainText("Seal");
  await expectUsable(page);
  await button(page, "Start").click();
  await expect(region(other, "Do now")).toContainText("Running");

  await context.setOffline(true);
  await button(page, "Done").click();
  await expect(currentStep(page)).toHaveText("Seal");
  await button(page, "Done").click();
  await expect(page.getByRole("alert")).toContainText("2 taps not sent yet");
  await context.setOffline(false);
  await expect.poll(() => plant.logged("order completed")).toBe(1);
  expect(plant.logged("step completed")).toBe(2);
  await expect(currentStep(other)).toHaveText("No step is planned for you");
});

test("a tablet is paired to a person, and works only their page", async ({
  plant,
  page,
  browser,
}) => {
  plant.open(
    [{ id: "a", name: "Skin", needs: ["riveting"], durationSeconds: 600 }],
    [{ id: "riveter-1", skills: ["riveting"], capacity: 1 }],
  );
  plant.token = plant.rejig("token create root --role admin");
  await page.goto(plant.url("/resources"));
  await page.getByLabel("Pairing code or token").fill(plant.token);
  await button(page, "Sign in").click();
  await button(page, "QR code · riveter-1").click();

  const tablet = await browser.newPage();
  await tablet.goto(plant.url(`/pair#${await page.locator("code").innerText()}`));
  await expect(currentStep(tablet)).toHaveText("Skin");
  await tablet.goto(plant.url("/"));
  await button(tablet, "Start").click();
  await button(tablet, "Done").click();
  await expect.poll(() => plant.logged("as riveter-1")).toBe(3);
  await tablet.goto(plant.url("/station/bay-1"));
  await expect(tablet.getByRole("alert")).toContainText("may not call");
  await tablet.close();
});
