// Changes during a run, played back on a map and on a diagram.
import { button } from "./files";
import { expect, native, test } from "./studio";

/** 12 Mbit/s from S to C, on lines of 20, with a detour through X. */
function triangle(changes) {
  const files = {
    "links.csv": "from,to,rate,delay\nS,C,20Mbit/s,5ms\nS,X,20Mbit/s,5ms\nX,C,20Mbit/s,5ms\n",
    "matrix.csv": "from,to,rate\nS,C,12Mbit/s\n",
  };
  const set = ["udp_share=1", "udp_pattern=constant"];
  const options = { matrix: "matrix.csv", set, stop: "8s", warmup: "0s", output: "net" };
  const made = native({ command: "generate", arguments: ["links.csv"], options, files }).files;
  return [
    made["net/network.xml"].replace("</universe>", `${changes}</universe>`),
    { "network.cfg": made["net/network.cfg"] },
  ];
}

test("the map shows a link as failed for as long as it is, and its load on the detour", async ({ page, studio }) => {
  await studio.open(
    ...triangle(`<change at="2s" set="link[S:C].down=true"/><change at="4s" set="link[S:C].down=false"/>
      <change at="6s" set="node[X].down=true"/>`),
  );
  await button(page, "Play the changes").click();
  const [time, failed] = [page.getByRole("slider", { name: "Time" }), page.locator(".map-failure")];
  const loaded = page.locator(".map-figures text", { hasText: "60%" });
  await time.fill("19");
  await expect(loaded).toHaveCount(1);
  await expect(failed).toHaveCount(0);
  await time.fill("30");
  await expect(failed).toHaveAttribute("data-block", "link[S:C]");
  await expect(loaded).toHaveCount(2);
  await expect(page.getByRole("region", { name: "Playback" })).toContainText("At 2 s: link[S:C] fails.");
  await time.fill("70");
  await expect(failed).toHaveAttribute("data-block", "node[X]");
  await button(page, "Close the playback").click();
  await expect(failed).toHaveCount(0);
});

test("the animation marks a block from the time that it fails", async ({ page, studio }) => {
  await studio.open(`<universe stop="10s">
    <star name="calls" class="Source" interval="1s" size="100B"/>
    <star name="line" class="routerPort" rate="8kbit/s"/>
    <star name="done" class="Sink"/>
    <connect from="calls" to="line"/><connect from="line" to="done"/>
    <change at="4.5s" set="line.down=true"/></universe>`);
  await button(page, "Animate").click();
  const clock = page.getByRole("textbox", { name: "Clock" });
  await expect(clock).toBeVisible();
  await expect(page.locator("[data-down]")).toHaveCount(0);
  await clock.fill("5s");
  await clock.press("Enter");
  await expect(page.locator("[data-down=line]")).toHaveText("down");
});
