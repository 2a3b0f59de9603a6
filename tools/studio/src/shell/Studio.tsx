// The page's frame.
import { AnswersPane } from "../answers/AnswersPane";
import { RunButton } from "../answers/RunButton";
import { Canvas } from "../canvas/Canvas";
import { Palette } from "../canvas/Palette";
import { Inspector } from "../inspector/Inspector";
import { NetworkMap } from "../map/NetworkMap";
import { useModel } from "../state/model";
import { TextPane } from "../text/TextPane";

export function Studio() {
  const isNetwork = useModel(({ outline }) => outline?.sheet.is_network ?? false);
  const rows = (sizes: string) => ({ display: "grid", gridTemplateRows: sizes, minHeight: 0, minWidth: 0 });
  return (
    <div style={{ ...rows("44px minmax(0, 1fr)"), height: "100%" }}>
      <RunButton />
      <div style={{ ...rows("minmax(0, 1fr)"), gridTemplateColumns: "190px minmax(0, 1fr) 400px" }}>
        <Palette />
        <div style={rows("minmax(0, 3fr) minmax(0, 2fr)")}>
          {isNetwork ? <NetworkMap /> : <Canvas />}
          <AnswersPane />
        </div>
        <div style={rows("minmax(0, 1fr) minmax(0, 1fr)")}>
          <Inspector />
          <TextPane />
        </div>
      </div>
    </div>
  );
}
