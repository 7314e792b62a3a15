// Makes the README's picture of the dashboard: npm run screenshot
import { launchBrowser, nextFrame, serveProgram } from "../test/support/browser.ts";

const server = await serveProgram(["scenarios/warehouse.yaml"]);
const browser = await launchBrowser();
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  await page.locator(".u-over").first().waitFor();
  await page.getByLabel("Time", { exact: true }).click({ position: { x: 400, y: 17 } });
  for (let span = 0; span < 2; span++) await page.getByLabel("Next span").click();
  await page.mouse.move(0, 0);
  await nextFrame(page);
  await page.screenshot({ path: "docs/dashboard.png" });
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
