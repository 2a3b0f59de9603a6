import { expect, native, source, test } from "./studio";

test("the page's engine gives the program's fingerprint", async ({ page, studio }) => {
  const request = { command: "run", arguments: ["m.xml"], files: { "m.xml": source("universes/mm1.xml") } };
  await studio.open(request.files["m.xml"]);
  const { result } = await page.evaluate((asked) => window.orrery.request(asked), request);
  expect(result.run.fingerprint).toBe(native(request).result.run.fingerprint);
});
