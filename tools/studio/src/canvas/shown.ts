// The scene on the canvas: the outline's sheet, at its stored or automatic places, with what the user is moving.
import { create } from "zustand";
import { geometryOf } from "../../../pictures/playback/spots.js";
import type { Sheet } from "../engine/outline";
import type { Files } from "../engine/request";
import { useAnswers } from "../state/answers";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { select, useView } from "../state/view";
import { snapped } from "./drawing/plane";
import { askScene, NO_SCENE, type Bends, type Places, type Scene, type SceneRequest } from "./drawing/scene";
import { stretched } from "./drawing/stretch";
import { useGeometry, type Point } from "./geometry";
import { useTried } from "./tried";

interface Shown {
  sheet: Sheet | null;
  scene: Scene;
  /** Changes whenever the view should be fitted anew. */
  edition: number;
  isLayingOut: boolean;
}

/** What is shown ahead of the text, while it is dragged and until its edit has come back. No bends means automatic. */
export interface Held {
  places?: Places;
  bends?: Bends;
}

/** The places that a sheet's blocks were given for lack of stored ones. */
interface Memory {
  places: Map<string, Point>;
  /** The blocks and wires that those were chosen for. */
  known: Set<string>;
}

export const useShown = create<Shown>(() => ({ sheet: null, scene: NO_SCENE, edition: 0, isLayingOut: false }));

const memories = new Map<string, Memory>();
/** The last outline's sheet, with the files that it was made of; the text may be unreadable since. */
let source: SceneRequest | null = null;
/** The engine's last answer, and where its parts stand when nothing is held. */
let drawn: { scene: Scene; places: Places } = { scene: NO_SCENE, places: new Map() };
let held: Held[] = [];
let drawnFiles: Files | null = null;
let isDue = false;
let asking: Promise<void> | null = null;

const heldPlaces = () => new Map(held.flatMap(({ places }) => [...(places ?? [])]));
const heldBends = () => new Map(held.flatMap(({ bends }) => [...(bends ?? [])]));

function redraw(change: Partial<Shown> = {}): void {
  const scene = stretched(drawn.scene, new Map([...drawn.places, ...heldPlaces()]), heldBends());
  useShown.setState({ ...change, scene });
  useGeometry.setState({
    blocks: new Map(
      [...scene.parts].map(([name, { figure, at, isMirrored }]) => [name, geometryOf(figure.shape, at, isMirrored)]),
    ),
    wires: new Map([...scene.lines].map(([id, { points }]) => [id, points])),
  });
}

function memoryOf(path: string): Memory {
  const memory = memories.get(path) ?? { places: new Map(), known: new Set() };
  memories.set(path, memory);
  return memory;
}

const storedPlaces = ({ blocks }: Sheet): Places =>
  new Map(blocks.flatMap(({ name, place }) => (place ? [[name, snapped(place)] as const] : [])));

const membersOf = ({ blocks, wires }: Sheet) => [...blocks.map(({ name }) => name), ...wires.map(({ id }) => id)];

/** A sheet that is only ever typed stays well laid out as it grows. Among stored places, a block that is being typed
 * moves on to where its new wires suggest. */
function rememberedFor({ sheet, files }: SceneRequest, stored: Places): Map<string, Point> {
  const { places, known } = memoryOf(sheet.path);
  const isTyped = files !== drawnFiles;
  if (isTyped && stored.size === 0 && membersOf(sheet).some((member) => !known.has(member))) return new Map();
  const fresh = isTyped ? sheet.wires.filter(({ id }) => !known.has(id)) : [];
  const moving = new Set(fresh.flatMap(({ from, to }) => [from.block, to.block]));
  const names = new Set(sheet.blocks.map(({ name }) => name));
  return new Map([...places].filter(([name]) => names.has(name) && !stored.has(name) && !moving.has(name)));
}

function remember(sheet: Sheet, { parts }: Scene, isChosen: (name: string) => boolean, isAfresh: boolean): void {
  if (isAfresh) memories.delete(sheet.path);
  const { places, known } = memoryOf(sheet.path);
  for (const [name, { at, isCarried }] of parts) if (!isCarried && isChosen(name)) places.set(name, at);
  for (const member of membersOf(sheet)) known.add(member);
}

async function show(asked: SceneRequest): Promise<void> {
  const { sheet } = asked;
  const stored = storedPlaces(sheet);
  const [remembered, moved] = [rememberedFor(asked, stored), heldPlaces()];
  // Under the sliders, a block's captions and its colour speak of the same run.
  const set = useTried.getState().sheet && !useTried.getState().isReshaped ? useAnswers.getState().sets : [];
  const places = new Map([...remembered, ...moved]);
  const scene = await askScene({ ...asked, places, bends: heldBends(), set }, drawn.scene);
  if (!scene || source !== asked) return;
  const isAfresh = stored.size + places.size === 0 && asked.files !== drawnFiles;
  remember(sheet, scene, (name) => !stored.has(name) && !moved.has(name), isAfresh);
  drawn = { scene, places: new Map([...remembered, ...stored]) };
  const before = useShown.getState();
  redraw({ sheet, edition: before.edition + Number(isAfresh || sheet.path !== before.sheet?.path) });
}

/** One request at a time, and then only the latest. */
function refresh(): void {
  isDue = true;
  asking ??= (async () => {
    useShown.setState({ isLayingOut: true });
    while (isDue) {
      isDue = false;
      await (source && show(source));
    }
    asking = null;
    useShown.setState({ isLayingOut: false });
  })();
}

/** Resolves once the canvas shows the outline. */
export async function sceneSettled(): Promise<void> {
  await asking;
}

/** Shows `now` in place of `before`; either may be null. */
export function hold(now: Held | null, before: Held | null = null): void {
  held = [...held.filter((one) => one !== before), ...(now ? [now] : [])];
  redraw();
  refresh();
}

/** The current sheet as it would be without its <layout>, or with other files. */
export const askAnother = async (change: Partial<SceneRequest>): Promise<Scene | null> =>
  source && askScene({ ...source, ...change });

/** Gives a block that is about to appear its automatic place. */
export function reservePlace(path: string, name: string, place: Point): void {
  memoryOf(path).places.set(name, place);
}

export function forgetPlace(path: string, name: string): void {
  memoryOf(path).places.delete(name);
}

/** The files are as an edit on the canvas left them, so nothing else is to move. */
export function keepPlaces(): void {
  drawnFiles = useProject.getState().files;
}

export function refit(): void {
  useShown.setState(({ edition }) => ({ edition: edition + 1 }));
}

function dropFromSelection(sheet: Sheet): void {
  const { selection, selectedIn } = useView.getState();
  const members = new Set(membersOf(sheet));
  const [blocks = [], wires = []] = [selection.blocks, selection.wires].map((all) =>
    all.filter((one) => members.has(one)),
  );
  if (blocks.length + wires.length < selection.blocks.length + selection.wires.length)
    select({ blocks, wires }, selectedIn);
}

function followOutline(): void {
  const { outline, classes } = useModel.getState();
  const { files, main } = useProject.getState();
  const sheet = outline && !outline.sheet.is_network ? outline.sheet : null;
  if (sheet?.path !== source?.sheet.path) held = [];
  source = sheet && { files, main, sheet, classes };
  if (!sheet) {
    drawn = { scene: NO_SCENE, places: new Map() };
    return redraw({ sheet });
  }
  dropFromSelection(sheet);
  refresh();
}

useProject.subscribe((now, before) => now.id !== before.id && memories.clear());
useModel.subscribe((now, before) => now.outline !== before.outline && followOutline());
useTried.subscribe((now, before) => now.sheet !== before.sheet && refresh());
