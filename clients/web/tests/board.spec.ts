import { expect } from "@playwright/test";
import { button, currentStep, expectUsable, PARTS, region, test, uploadTable } from "./plant";

test("an outage is found among 500 resources, tried, and then reported", async ({
  plant,
  page,
}) => {
  plant.open([
    ...PARTS,
    ...Array.from({ length: 500 }, (_, i) => ({
      id: `x${i}`,
      after: ["d"],
      needs: [`clamp-${i}`],
    })),
  ]);
  await page.goto(plant.url("/board"));
  await page.getByLabel("Search resources").fill("JIG");
  await expect(page.getByRole("switch")).toHaveCount(1);
  await button(page, "Outage of jig").click();
  await button(page, "What if?").click();
  await expect(page.getByRole("cell", { name: "504 → 503" })).toBeVisible();
  expect(plant.logged("resource down")).toBe(0);
  await page.getByLabel("Reason").fill("clamp is bent");
  await button(page, "2 h").click();
  await expectUsable(page);
  await button(page, "Report down").click();
  await expect(page.getByRole("switch")).not.toBeChecked();
  await expect(button(page, "Waits for jig")).toBeVisible();
  await expect(region(page, "Outages")).toContainText("clamp is bent · Blocks 1 step");
  await expect(region(page, "Event log")).toContainText(/Down · jig · clamp is bent · back at/);
});

test("a supervisor pins, holds and sets priorities", async ({ plant, page }) => {
  plant.open();
  plant.rejig("step done unit-1 a");
  await page.goto(plant.url("/board"));
  await button(page, "Edit · unit-1").click();
  await page.getByLabel("Priority").fill("1");
  await button(page, "Save").click();
  await expect(page.getByText("Order changed")).toBeVisible();
  await button(page, "Steps").click();
  const row = (part: string) =>
    page.getByRole("dialog").getByRole("listitem").filter({ hasText: part });
  await row("Seal").getByRole("button", { name: "Pin" }).click();
  await expect(page.getByRole("alert")).toContainText('"c"');
  await row("Skin").getByRole("button", { name: "Pin" }).click();
  await expect(row("Skin")).toContainText("Next · Pinned");
  await row("Hinge").getByRole("button", { name: "Hold" }).click();
  await expect(row("Hinge")).toContainText("Held by a supervisor");
  await expectUsable(page);
  await button(page, "Close").click();
  await button(page, "Hold").click();
  await expect(button(page, "Resume")).toBeVisible();
  expect(plant.rejig("order list")).toMatch(/held +1\/4 +1/);
});

test("a spreadsheet shows its faults, and once mended becomes an order", async ({
  plant,
  page,
}) => {
  await page.goto(plant.url("/products"));
  await uploadTable(page, "id,name,after\na,Frame,b\nb,Skin,a\n");
  await expect(page.getByRole("alert")).toContainText("cycle");
  await expectUsable(page);
  await uploadTable(page, "id,name,after\na,Frame,\nb,Skin,a\n");
  await expect(page.getByRole("img", { name: "Precedence graph" })).toContainText("Skin");
  await expect(page.getByText("proven optimal")).toBeVisible();
  await button(page, "Save").click();
  await page.getByLabel("Order id").fill("unit-1");
  await page.getByLabel("Station", { exact: true }).fill("bay/1 东");
  await button(page, "Open an order").click();
  await expect(page.getByRole("link", { name: /unit-1 is open/ })).toBeVisible();
  await expectUsable(page);
  await page.getByRole("link", { name: /unit-1 is open/ }).click();
  await expect(currentStep(page)).toHaveText("Frame");
});

test("a tablet is paired by the board's code, and signed out by revoking", async ({
  plant,
  page,
  browser,
}) => {
  plant.open();
  plant.token = plant.rejig("token create root --role admin");
  await page.goto(plant.url("/board"));
  await page.getByLabel("Pairing code or token").fill(plant.token);
  await expectUsable(page);
  await button(page, "Sign in").click();
  await button(page, "QR code · bay-1").click();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();

  const tablet = await browser.newPage();
  await tablet.goto(plant.url(`/pair#${await page.locator("code").innerText()}`));
  await button(tablet, "Done").click();
  await expect.poll(() => plant.logged("as bay-1")).toBe(1);
  plant.rejig("token revoke", /(\w+) +bay-1/.exec(plant.rejig("token list"))?.[1] ?? "");
  await expect(tablet.getByLabel("Pairing code or token")).toBeVisible();
  await tablet.close();
});
