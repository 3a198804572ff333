import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { newClient, type PayloadOptions } from "sparkplug-client";
import { expectUsable, type Plant, test } from "./plant";

const SENSORS = `
[sensor jig]
sparkplug = hall/edge/press
metric = Clamp/Code
up = 0..9
down = <0

[sensor gun]
sparkplug = hall/edge
`;

/** Another project's edge node, with one device. */
async function edgeNode(plant: Plant, options: PayloadOptions = {}) {
  const client = newClient({
    serverUrl: plant.brokerUrl,
    username: "",
    password: "",
    groupId: "hall",
    edgeNode: "edge",
    clientId: "edge",
    publishDeath: true,
  });
  const node = { client, code: 0, alias: 0, births: 0, send };
  const payload = (name?: string) => ({
    timestamp: Date.now(),
    metrics: [{ name, alias: node.alias, type: "Int16" as const, value: node.code }],
  });
  function send(code: number) {
    node.code = code;
    client.publishDeviceData("press", payload(), options);
  }
  function beBorn() {
    node.alias = 100 + ++node.births;
    client.publishNodeBirth({ timestamp: Date.now(), metrics: [] }, options);
    client.publishDeviceBirth("press", payload("Clamp/Code"), options);
  }
  client.on("birth", beBorn);
  client.on("ncmd", ({ metrics }) => {
    if (metrics?.some(({ name, value }) => name === "Node Control/Rebirth" && value === true))
      beBorn();
  });
  await once(client, "birth");
  return node;
}

async function restartWithSensors(plant: Plant) {
  await plant.kill();
  writeFileSync(join(plant.folder, "settings"), SENSORS);
  plant.flags = ["--mqtt", plant.brokerUrl, "--config", join(plant.folder, "settings")];
  await plant.start();
}

function expectState(plant: Plant, resource: string, state: string) {
  return expect.poll(() => plant.rejig("resource list")).toMatch(RegExp(`${resource} +${state}`));
}

function mosquitto(plant: Plant, program: string, topic: string, ...more: string[]) {
  return execFileSync(program, ["-L", `${plant.brokerUrl}/${topic}`, ...more]).toString();
}

for (const options of [{}, { compress: true, algorithm: "GZIP" as const }]) {
  test(`a Sparkplug node is followed, with ${JSON.stringify(options)}`, async ({ plant }) => {
    plant.open();
    await plant.startBroker();
    // It was born before the daemon listened, which has to ask for another birth.
    const node = await edgeNode(plant, options);
    node.send(-5);
    await restartWithSensors(plant);
    await expectState(plant, "jig", "down");
    const state = mosquitto(plant, "mosquitto_sub", "spBv1.0/STATE/rejig-default", "-C", "1");
    expect(JSON.parse(state)).toMatchObject({ online: true });
    node.send(3);
    await expectState(plant, "jig", "up");

    // A change is lost on the way, which only the next message's number shows.
    node.code = -1;
    (node.client as unknown as { seq: number }).seq++;
    node.client.publishNodeData({ timestamp: Date.now(), metrics: [] }, options);
    await expectState(plant, "jig", "down");

    node.client.publishDeviceDeath("press", { timestamp: Date.now() });
    await expectState(plant, "jig", "unknown");
    await expectState(plant, "gun", "up");
    node.client.stop();
    await expectState(plant, "gun", "unknown");
  });
}

test("the board shows a lost broker, and what sensors get wrong", async ({ plant, page }) => {
  plant.open();
  await plant.startBroker();
  await restartWithSensors(plant);
  await page.goto(plant.url("/board"));
  await expect(page.getByLabel("Search resources")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
  mosquitto(plant, "mosquitto_pub", "rejig/default/sources/plc/resources/<b>jgi", "-m", "down");
  await page.getByText(/with the sensors/).click();
  await expect(page.getByText('"<b>jgi" is not declared')).toBeVisible();
  await plant.killBroker();
  await expect(page.getByRole("alert")).toContainText("No sensor has been heard since");
  await expectUsable(page);
  await plant.startBroker();
  await expect(page.getByRole("alert")).toHaveCount(0);
});
