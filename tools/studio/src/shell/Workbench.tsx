// The panes around an open model. Every arrangement has the same elements, so turning a tablet loses nothing.
import type { CSSProperties, ReactNode } from "react";
import { AnswersPane } from "../answers/AnswersPane";
import { Canvas } from "../canvas/Canvas";
import { Palette } from "../canvas/Palette";
import { LessonPane } from "../course/LessonPane";
import { Inspector } from "../inspector/Inspector";
import { NetworkMap } from "../map/NetworkMap";
import { useModel } from "../state/model";
import { TextPane } from "../text/TextPane";
import { Breadcrumbs } from "./Breadcrumbs";
import { Guard } from "./Guard";
import { type PaneName, usePanes } from "./panes";
import { PaneSwitches } from "./PaneSwitches";
import { Splitter } from "./Splitter";
import "./Workbench.css";

interface PaneProps {
  name: PaneName;
  title: string;
  isShown: boolean;
  splitter: ReactNode;
  children: ReactNode;
}

function Pane({ name, title, isShown, splitter, children }: PaneProps) {
  return (
    <div className={`frame-pane frame-${name}`} hidden={!isShown}>
      <div className="frame-content">
        <Guard name={title}>{children}</Guard>
      </div>
      {splitter}
    </div>
  );
}

function Stage() {
  const isNetwork = useModel(({ outline }) => outline?.sheet.is_network ?? false);
  return isNetwork ? <NetworkMap /> : <Canvas />;
}

// Made once, so that dragging a splitter draws no pane again.
const [lesson, palette, stage, answers, inspector, text] = [
  <LessonPane />,
  <Palette />,
  <Stage />,
  <AnswersPane />,
  <Inspector />,
  <TextPane />,
];

export function Workbench() {
  const { arrangement, shown, isTextWide, isLessonBeneath, sizes } = usePanes();
  const isNetwork = useModel(({ outline }) => outline?.sheet.is_network ?? false);
  const has = (pane: PaneName) => shown.includes(pane);
  const style = Object.fromEntries(
    Object.entries(sizes).map(([name, size]) => [`--${name}-size`, size && `${size}px`]),
  );
  const sheet = arrangement === "upright" && <Splitter label="Height of the lower pane" name="sheet" edge="top" />;
  const side = <Splitter label="Width of the side" name="side" edge="left" />;
  const textSplitter = isTextWide ? (
    <Splitter label="Width of the XML" name="wideText" edge="left" />
  ) : (
    has("inspector") && <Splitter label="Height of the XML" name="text" edge="top" />
  );
  return (
    <main
      className={`frame frame-${arrangement} ${isTextWide ? "frame-wide" : "frame-stacked"} ${isLessonBeneath ? "frame-lesson-beneath" : ""}`}
      style={style as CSSProperties}
    >
      <Pane
        name="lesson"
        title="The lesson"
        isShown={has("lesson")}
        splitter={isLessonBeneath ? sheet : <Splitter label="Width of the lesson" name="lesson" edge="right" />}
      >
        {lesson}
      </Pane>
      <Pane
        name="palette"
        title="The palette"
        isShown={has("palette") && !isNetwork}
        splitter={<Splitter label="Width of the palette" name="palette" edge="right" />}
      >
        {palette}
      </Pane>
      <div className="frame-middle">
        <div className="frame-stage">
          <Breadcrumbs />
          <div className="frame-content">
            <Guard name="The diagram">{stage}</Guard>
          </div>
        </div>
        {sheet && <PaneSwitches />}
        <Pane
          name="answers"
          title="The pane of answers"
          isShown={has("answers")}
          splitter={sheet || <Splitter label="Height of the answers" name="answers" edge="top" />}
        >
          {answers}
        </Pane>
      </div>
      <div className="frame-side" hidden={!has("inspector") && !has("text")}>
        <Pane
          name="inspector"
          title="The pane of parameters"
          isShown={has("inspector")}
          splitter={sheet || (isTextWide && side)}
        >
          {inspector}
        </Pane>
        <Pane name="text" title="The XML editor" isShown={has("text")} splitter={sheet || textSplitter}>
          {text}
        </Pane>
        {!sheet && !isTextWide && side}
      </div>
    </main>
  );
}
