// The planner's questions, which only a network is asked.
import { field, openTab, panel, start } from "./answers";
import { button, drop, onDisk } from "./files";
import { expect, test } from "./studio";

const LINKS = "from,to,rate,delay\nA,B,100Mbit/s,1ms\nB,D,100Mbit/s,1ms\nA,C,200Mbit/s,4ms\nC,D,200Mbit/s,4ms\n";
const MATRIX = "from,to,rate\nA,D,90Mbit/s\nD,A,90Mbit/s\n";

test("a network's failures are ranked, its upgrades priced, and better costs put to use", async ({ page, studio }) => {
  await drop(page, [onDisk("a.csv", LINKS), onDisk("b.csv", MATRIX)]);
  await button(page, "Open the network").click();
  await openTab(page, "Plan");
  await field(page, "What fails").selectOption("nodes");
  await start(page, "Rank");
  await expect(panel(page).getByRole("row").filter({ hasText: "node B" })).toContainText("45%");

  await field(page, "Question").selectOption("upgrade");
  await field(page, "What fails").selectOption("nothing");
  await field(page, "Rates").fill("1GE=700, 10GE=2000");
  await start(page, "List");
  await expect(panel(page)).toContainText(
    "2 links need an upgrade to meet utilization <= 70%, at a total price of 1,400",
  );

  await field(page, "Question").selectOption("weights");
  await start(page, "Search");
  await expect(panel(page)).toContainText("from 90% to 45%");
  await button(page, "Use these costs").click();
  await start(page, "Search");
  await expect(panel(page)).toContainText("No costs were found that lower the highest load of 45%");
  expect(await studio.text("network.cfg")).toContain("double cost.7");
});
