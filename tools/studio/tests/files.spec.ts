import { strToU8, unzipSync, zipSync } from "fflate";
import { randomBytes } from "node:crypto";
import { dirname } from "node:path";
import { button, drop, filesOf, fromMenu, modelName, onDisk, QUEUE, saved, typeInText } from "./files";
import { expect, native, source, test } from "./studio";

const ACCENTED = QUEUE.replace("A small shop", "Café").replaceAll("\n", "\r\n");
const MARKED = `\ufeff${ACCENTED}`;
const DECLARED = `<?xml version="1.0" encoding="ISO-8859-1"?>${ACCENTED}`;
const ENCODED = [
  [MARKED, Buffer.from(MARKED)],
  [MARKED, Buffer.from(MARKED, "utf16le")],
  [ACCENTED, Buffer.from(ACCENTED, "utf16le").swap16()],
  [DECLARED, Buffer.from(DECLARED, "latin1")],
];

test("a model in any encoding is edited, and saved as UTF-8 with its mark and line ends", async ({ page, studio }) => {
  for (const [index, [text, bytes]] of ENCODED.entries()) {
    const name = `shop${index}.xml`;
    await drop(page, [onDisk(name, bytes)]);
    await expect(page.getByLabel(`Text of ${name}`)).toBeVisible();
    await expect(page.getByText(`${name} was not UTF-8`)).toHaveCount(index === 0 ? 0 : 1);
    expect(await studio.text(name)).toBe(text);
    expect(native({ command: "check", arguments: [name], files: await filesOf(page) }).status).toBe(0);
    await typeInText(page, "ü");
    expect(await saved(page)).toEqual({ name, bytes: Buffer.from(`${text}ü`) });
  }
});

test("dropped files join the model, overwrite nothing unasked, and are saved as a zip", async ({ page, studio }) => {
  const bytes = Buffer.from([0xe9, 0, 0xff, 0x80, 10]);
  await studio.open(QUEUE, { "data.csv": "1\n" });
  const { x, y } = await page.getByLabel("Text of model.xml").boundingBox();
  await drop(page, [onDisk("data.csv", "2\n"), onDisk("raw.bin", bytes)], { x: x + 30, y: y + 10 });
  await button(page, "Keep both").click();
  await expect(page.getByText("Added data-2.csv and raw.bin")).toBeVisible();
  const zip = await saved(page);
  expect(zip.name).toBe("model.zip");
  const unpacked = Object.entries(unzipSync(zip.bytes)).map(([name, content]) => [name, Buffer.from(content)]);
  const expected = { "model.xml": QUEUE, "data.csv": "1\n", "data-2.csv": "2\n", "raw.bin": bytes };
  expect(unpacked).toEqual(Object.entries(expected).map(([name, content]) => [name, Buffer.from(content)]));

  await drop(page, [onDisk("data.csv", "3\n")]);
  await button(page, "Replace").click();
  await expect.poll(() => studio.text("data.csv")).toBe("3\n");
  await button(page, "Undo").click();
  expect(await studio.text("data.csv")).toBe("1\n");
});

test("a model of JMT's opens as a universe, or says what cannot be carried over", async ({ page, studio }) => {
  const shop = source("universes/jmt/shop.jsimg");
  await drop(page, [onDisk("long.jsimg", shop.replaceAll("TailStrategy", "LJFStrategy"))]);
  await expect(page.getByText(/Line \d+: cannot carry over the discipline LJFStrategy of 'Till 1'/)).toBeVisible();
  await drop(page, [onDisk("shop.jsimg", shop)]);
  await expect(page.getByLabel("Text of shop.xml")).toBeVisible();
  const { result } = native({
    command: "import",
    arguments: ["shop.jsimg"],
    options: { output: "shop.xml" },
    files: { "shop.jsimg": shop },
  });
  expect(await studio.text("shop.xml")).toBe(result.text);
});

test("a folder or a zip opens as one model, and the user picks among its universes", async ({ page, studio }) => {
  onDisk("work/.DS_Store", "");
  onDisk("work/data/times.csv", "1\n");
  await drop(page, [dirname(onDisk("work/shop.xml", QUEUE))]);
  await expect.poll(() => filesOf(page)).toEqual({ "shop.xml": QUEUE, "data/times.csv": "1\n" });

  const inner = { "a.xml": QUEUE, "b.xml": QUEUE.replace("shop", "bank"), "../up.csv": "1" };
  const zip = zipSync(Object.fromEntries(Object.entries(inner).map(([name, text]) => [`x/${name}`, strToU8(text)])));
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), fromMenu(page, "File", "Open files")]);
  await chooser.setFiles(onDisk("two.zip", zip));
  await page.getByRole("button", { name: "b.xml" }).click();
  await expect(modelName(page)).toHaveText("bank");
  expect(await studio.text("up.csv")).toBe("1");
});

test("a zip that is cut short or unpacks hugely is refused, whatever it claims", async ({ page, studio }) => {
  await studio.open(QUEUE);
  const zip = Buffer.from(zipSync({ "noise.csv": randomBytes(200_000) }));
  const claiming = (size) => {
    const copy = Buffer.from(zip);
    copy.writeUInt32LE(size, copy.lastIndexOf("PK\x01\x02") + 24);
    return copy;
  };
  for (const [name, bytes, message] of [
    ["huge.zip", claiming(150e6), "huge.zip unpacks to more than 100 MB"],
    ["modest.zip", claiming(10), "modest.zip is damaged"],
    ["short.zip", zip.subarray(0, 500), "short.zip is damaged"],
  ]) {
    await drop(page, [onDisk(name, bytes)]);
    await expect(page.getByText(message)).toBeVisible();
  }
  expect(await filesOf(page)).toEqual({ "model.xml": QUEUE });
});

test("a topology and a matrix go to the form for a network, not into the model", async ({ page, studio }) => {
  await studio.open(QUEUE);
  await drop(
    page,
    ["links.csv", "matrix.csv"].map((name) => onDisk(name, source(`config/bwin/${name}`))),
  );
  await expect(page.getByRole("dialog")).toContainText("links.csv");
  expect(await filesOf(page)).toEqual({ "model.xml": QUEUE });
});

test("files are made, renamed, made the main one and deleted, under any name", async ({ page, studio }) => {
  const names = () => page.evaluate(() => Object.keys(window.orrery.files()));
  const answer = async (name) => {
    await page.getByRole("dialog").getByLabel("Name", { exact: true }).fill(name);
    await page.keyboard.press("Enter");
  };
  const withFile = async (name, item) => {
    await page.getByRole("tab", { name }).click();
    await fromMenu(page, "Actions on files", item);
  };
  await studio.open(QUEUE, { "other.xml": QUEUE.replace("shop", "bank") });
  await fromMenu(page, "File", "New file");
  await answer("Model.xml");
  await expect(page.getByText("already has a file model.xml")).toBeVisible();
  await answer("constructor");
  await withFile("constructor", "Rename");
  await answer("__proto__");
  await expect.poll(names).toEqual(["model.xml", "other.xml", "__proto__"]);
  await withFile("other.xml", "Make this the main file");
  await expect(modelName(page)).toHaveText("bank");
  await withFile("model.xml", "Delete");
  expect(await names()).toEqual(["other.xml", "__proto__"]);
  await page.getByRole("status").getByRole("button", { name: "Undo" }).click();
  await page.reload();
  await expect.poll(names).toEqual(["model.xml", "other.xml", "__proto__"]);
  expect((await saved(page)).bytes.includes("__proto__")).toBe(true);
});

test("saving takes along what has just been typed into a field", async ({ page, studio }) => {
  await studio.open(QUEUE);
  await page.getByRole("textbox", { name: "stop" }).fill("7s");
  expect((await saved(page)).bytes.toString()).toBe(QUEUE.replace("100s", "7s"));
});
