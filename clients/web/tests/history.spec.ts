import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { button, expectUsable, inMinutes, PARTS, region, test } from "./plant";

test("looking back shows what cost time and what was kept, and downloads", async ({
  plant,
  page,
}) => {
  await page.goto(plant.url("/board"));
  await page.getByRole("link", { name: "Looking back" }).click();
  await expect(region(page, "Waiting by cause")).toContainText("No unit waited");
  await expectUsable(page);

  const hinge = { id: "b", name: "<b>Hinge</b>", needs: ["jig"], durationSeconds: 1 };
  plant.open([hinge], [{ id: "jig", name: "Door jig" }], [{ dueTime: inMinutes(60) }]);
  plant.rejig("resource down jig");
  await expect.poll(() => plant.rejig("look back")).toMatch(/^down /m);
  plant.rejig("resource up jig");
  plant.rejig("step start unit-1 b");
  await expect.poll(() => plant.rejig("look back")).toMatch(/worked on +\d/);
  plant.rejig("step done unit-1 b");
  await button(page, "24 hours").click();
  await expect(region(page, "Waiting by cause")).toContainText("A resource was down");
  await expect(region(page, "Resources that cost most")).toContainText("Door jig1 outage");
  await expect(region(page, "Planned and true step times")).toContainText("<b>Hinge</b>");
  await expect(region(page, "Promises")).toContainText("unit-1");
  await expect(page.locator(".totals")).toContainText("Due times met1 of 1");
  await expectUsable(page);

  const download = page.waitForEvent("download");
  await button(page, "Download workbook").click();
  expect((await download).suggestedFilename()).toMatch(/^rejig-[\d-]+-to-[\d-]+\.xlsx$/);
  expect(readFileSync(await (await download).path(), "latin1")).toContain(
    "xl/worksheets/sheet5.xml",
  );

  await page.getByLabel("Until").fill("2020-01-01T00:00");
  await expect(page.getByRole("alert")).toContainText("must be before");
});

test("a refusal has reasons for programs, and shows in Chinese", async ({ plant, page }) => {
  plant.open(PARTS.slice(0, 2));
  const answer = await fetch(`http://${plant.http}/rejig.v1.ShopFloorService/StartStep`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ orderId: "unit-1", partId: "b" }),
  });
  expect(await answer.json()).toMatchObject({
    code: "failed_precondition",
    reasons: [{ kind: "REASON_KIND_COMES_AFTER", partIds: ["a"] }],
  });

  await page.goto(plant.url("/station/bay-1"));
  await button(page, "中文").click();
  await expect(page.locator(".now h2")).toHaveText("Frame");
  await page.context().setOffline(true);
  await button(page, "完成").click();
  plant.rejig("step done unit-1 a");
  await page.context().setOffline(false);
  await expect(page.getByRole("alert").filter({ hasText: "零件“a”已装好。" })).toBeVisible();
});
