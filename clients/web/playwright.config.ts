import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  workers: 1,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1280, height: 800 },
    locale: "en-GB",
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
      // On any name but localhost, plain HTTP is as limited as on a plant's network.
      args: [
        "--host-resolver-rules=MAP plant.test 127.0.0.1, MAP * ~NOTFOUND",
        "--no-proxy-server",
      ],
    },
  },
});
