/* The controls of playback. The simulated time stays as it is from one diagram or reel to another. */
import {byId, data, metricsOf, structure} from "./data.js";
import {JobReel, LoadReel} from "./reels.js";
import {stage} from "./stage.js";

const slider = byId("slider");

export const player = {
  loads: null,
  jobs: new Map(), /* by view */
  mode: "jobs", /* the reel that is wanted */
  reel: null,
  time: null, /* null while the diagram shows the averages. It may lie beyond this reel */
  position: 0,
  goal: null, /* where it is moving to: Infinity while it plays, the end of a step, or null at rest */
  frame: 0,

  start() {
    const isPlayable = ({name, series}) => name === "utilization" && series;
    const hasLoads = data.owners.some(({name}) => metricsOf(name).some(isPlayable));
    if (structure.times.length > 2 && hasLoads) this.loads = new LoadReel();
    if (structure.changes.length || stage.view.parts.some((part) => part.isLink)) this.mode = "loads";
    byId("mode").addEventListener("change", () => {
      this.mode = byId("mode").value;
      this.chooseReel();
    });
    byId("averages").addEventListener("click", () => this.showAverages());
    byId("play").addEventListener("click", () => this.goal === Infinity ? this.moveTo(null) : this.play());
    byId("step").addEventListener("click", () => this.stepForward());
    byId("back").addEventListener("click", () => this.stepBack());
    slider.addEventListener("pointerdown", () => this.moveTo(null));
    /* The slider rounds its value, which must not fall short of a step that lies there. */
    slider.addEventListener("input", () => this.seek(this.reel.positionAt(slider.valueAsNumber * (1 + 1e-12))));
    slider.addEventListener("keydown", (event) => {
      if (/^Arrow(Right|Up)$/.test(event.key)) this.stepForward();
      else if (/^Arrow(Left|Down)$/.test(event.key)) this.stepBack();
      else return;
      event.preventDefault();
    });
    window.addEventListener("beforeprint", () => this.showAverages());
    stage.onChange = () => this.chooseReel();
    this.chooseReel();
  },

  chooseReel() {
    const {view} = stage;
    if (view.film && !this.jobs.has(view)) this.jobs.set(view, new JobReel(view.film, view.description.sheet));
    const jobs = this.jobs.get(view);
    this.reel = this.mode === "jobs" ? jobs || this.loads : this.loads || jobs;
    byId("player").hidden = !this.reel;
    byId("mode").hidden = !jobs || !this.loads;
    if (this.goal !== Infinity || !this.reel) this.moveTo(null);
    if (!this.reel) return;
    byId("mode").value = this.reel.name;
    byId("classes").replaceChildren(...this.reel.key);
    Object.assign(slider, {min: this.reel.start, max: this.reel.end});
    this.position = this.time === null ? 0 : this.reel.positionAt(this.time);
    this.show();
  },

  showAverages() {
    this.moveTo(null);
    this.time = null;
    this.position = 0;
    if (this.reel) this.show();
  },

  place(position) {
    this.position = position;
    this.time = this.reel.timeAt(position);
    this.show();
  },

  seek(position) {
    this.moveTo(null);
    this.place(position);
  },

  /* Another press does not wait for the step that is under way. */
  stepForward() {
    const done = Number.isFinite(this.goal) ? this.goal : this.position;
    const stop = this.reel.stops.find(({end}) => this.time === null || end > done);
    if (!stop || matchMedia("(prefers-reduced-motion: reduce)").matches) return this.seek(stop ? stop.end : done);
    this.seek(Math.max(stop.start, done));
    return stop.end > this.position && this.moveTo(stop.end);
  },

  stepBack() {
    const stop = this.reel.stops.findLast(({end}) => end < this.position);
    this.seek(stop ? stop.end : 0);
  },

  play() {
    this.place(this.position < this.reel.length ? this.position : 0);
    this.moveTo(Infinity);
  },

  moveTo(goal) {
    cancelAnimationFrame(this.frame);
    this.goal = goal;
    byId("play").textContent = goal === Infinity ? "Pause" : "Play";
    byId("story").setAttribute("aria-live", goal === Infinity ? "off" : "polite");
    let before = null;
    const advance = (now) => {
      /* A tab that was hidden goes on where it was. */
      const seconds = before === null ? 0 : Math.min((now - before) / 1000, 0.25);
      const end = Math.min(goal, this.reel.length);
      before = now;
      this.place(Math.min(end, this.position + seconds * Number(byId("speed").value)));
      if (this.position < end) this.frame = requestAnimationFrame(advance);
      else this.moveTo(null);
    };
    if (goal !== null) this.frame = requestAnimationFrame(advance);
  },

  show() {
    const {reel, position, time} = this;
    if (time === null) stage.view.showAverages();
    else stage.view.hideAverages();
    const {clock, story} = time === null ? {clock: "whole run", story: []} : reel.draw(stage.view, position);
    const words = story.filter(Boolean).join(" ");
    if (byId("story").textContent !== words) byId("story").textContent = words;
    byId("player-note").textContent = reel.note;
    byId("keys").classList.toggle("of-jobs", time !== null && reel.name === "jobs");
    slider.value = Number(reel.timeAt(position).toPrecision(11));
    slider.setAttribute("aria-valuetext", clock);
    byId("clock").textContent = clock;
    byId("averages").setAttribute("aria-disabled", time === null);
  },
};
