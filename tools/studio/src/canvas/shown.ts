// The scene on the canvas: the outline's sheet, at its stored or automatic places, with what the user is moving.
import { create } from "zustand";
import type { Sheet } from "../engine/outline";
import type { Files } from "../engine/request";
import { useModel } from "../state/model";
import { useProject } from "../state/project";
import { select, useView } from "../state/view";
import { layOut, placeRest } from "./drawing/layout";
import { geometryOf, type Places } from "./drawing/parts";
import { planOf, type Plan } from "./drawing/plan";
import { NO_SCENE, sceneOf, type Bends, type Scene } from "./drawing/scene";
import { storedBends, storedPlaces } from "./drawing/stored";
import { useGeometry, type Point } from "./geometry";
import { asTried, useTried } from "./tried";

interface Shown {
  sheet: Sheet | null;
  plan: Plan | null;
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

/** Of routing, before the page gets its turn. */
const MILLISECONDS = 25;

export const useShown = create<Shown>(() => ({
  sheet: null,
  plan: null,
  scene: NO_SCENE,
  edition: 0,
  isLayingOut: false,
}));

const memories = new Map<string, Memory>();
let settled: { places: Places; bends: Bends } = { places: new Map(), bends: new Map() };
let held: Held[] = [];
/** During a drag, the scene before it, so that wires that gave way come back. */
let beforeDrag: Scene | null = null;
let drawnFiles: Files | null = null;
let refinement = 0;
let turn = 0;

function redraw(change: Partial<Shown> = {}): void {
  const { plan, scene: before } = { ...useShown.getState(), ...change };
  const places = new Map([...settled.places, ...held.flatMap((one) => [...(one.places ?? [])])]);
  const bends = new Map([...settled.bends, ...held.flatMap((one) => [...(one.bends ?? [])])]);
  for (const [id, corners] of bends) if (corners.length === 0) bends.delete(id);
  const scene = plan ? sceneOf(plan, places, bends, beforeDrag ?? before, MILLISECONDS) : NO_SCENE;
  useShown.setState({ ...change, scene });
  useGeometry.setState({
    blocks: new Map([...scene.parts].map(([name, part]) => [name, geometryOf(part)])),
    wires: new Map([...scene.lines].map(([id, { points }]) => [id, points])),
  });
  clearTimeout(refinement);
  if (!beforeDrag && [...scene.lines.values()].some(({ isRough }) => isRough)) refinement = window.setTimeout(redraw);
}

/** Shows `now` in place of `before`; either may be null. */
export function hold(now: Held | null, before: Held | null = null): void {
  held = [...held.filter((one) => one !== before), ...(now ? [now] : [])];
  redraw();
}

export function setDragging(isDragging: boolean): void {
  beforeDrag = isDragging ? useShown.getState().scene : null;
}

function memoryOf(path: string): Memory {
  const memory = memories.get(path) ?? { places: new Map(), known: new Set() };
  memories.set(path, memory);
  return memory;
}

/** Gives a block that is about to appear its automatic place. */
export function reservePlace(path: string, name: string, place: Point): void {
  memoryOf(path).places.set(name, place);
}

/** The files are as an edit on the canvas left them, so nothing else is to move. */
export function keepPlaces(): void {
  drawnFiles = useProject.getState().files;
}

export function refit(): void {
  useShown.setState(({ edition }) => ({ edition: edition + 1 }));
}

function dropFromSelection({ figures, links }: Plan): void {
  const { selection, selectedIn } = useView.getState();
  const blocks = selection.blocks.filter((name) => figures.has(name));
  const wires = selection.wires.filter((id) => links.has(id));
  if (blocks.length + wires.length < selection.blocks.length + selection.wires.length)
    select({ blocks, wires }, selectedIn);
}

async function show(): Promise<void> {
  const asked = ++turn;
  const { outline, classes } = useModel.getState();
  const before = useShown.getState();
  const sheet = outline && !outline.sheet.is_network ? outline.sheet : null;
  const isAnother = sheet?.path !== before.sheet?.path;
  if (isAnother) [held, beforeDrag] = [[], null];
  if (!sheet) return redraw({ sheet, plan: null, isLayingOut: false });

  const plan = planOf(asTried(sheet), classes, before.plan ?? undefined);
  const [stored, memory] = [storedPlaces(sheet), memoryOf(sheet.path)];
  const members = [...plan.figures.keys(), ...plan.links.keys()];
  // A sheet that is only ever typed stays well laid out as it grows.
  const isTyped = useProject.getState().files !== drawnFiles;
  const isLaidOut = stored.size === 0 && isTyped && members.some((member) => !memory.known.has(member));
  if (isLaidOut) {
    useShown.setState({ isLayingOut: true });
    const places = await layOut(plan);
    if (asked !== turn) return;
    memory.places = new Map(places);
    memory.known.clear();
  }
  // Among stored places, a block that is being typed moves on to where its wires suggest.
  const stays = (name: string) =>
    stored.size === 0 || !isTyped || before.plan?.figures.get(name) === plan.figures.get(name);
  const remembered = [...memory.places].filter(([name]) => plan.figures.has(name) && stays(name));
  const places = placeRest(plan, new Map([...remembered, ...stored]));
  for (const [name, place] of places) if (!stored.has(name)) memory.places.set(name, place);
  if (stored.size === 0) for (const member of members) memory.known.add(member);

  settled = { places, bends: storedBends(sheet) };
  const isNew = isAnother || isLaidOut;
  redraw({
    sheet,
    plan,
    isLayingOut: false,
    ...(isNew && { scene: NO_SCENE, edition: useShown.getState().edition + 1 }),
  });
  dropFromSelection(plan);
}

useProject.subscribe((now, before) => now.id !== before.id && memories.clear());
useModel.subscribe((now, before) => now.outline !== before.outline && void show());
useTried.subscribe(() => void show());
